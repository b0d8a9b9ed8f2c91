-- Which buffers the server gets, and which of them are known to be sidecar's without asking it.
local buffers = {}

local own_types = { "mini", "sidecar-profile", "asl", "asl-yaml" }
local shared_types = { "json", "jsonc", "yaml" }

local function may_hold_definition(name, filetype)
  -- A file type may have parts, as in yaml.cloudformation. That of *.tf varies, and *.template has none.
  return vim.tbl_contains(shared_types, filetype:match("^[^.]*"))
    or vim.endswith(name, ".tf")
    or vim.endswith(name, ".template")
end

function buffers.is_served(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return false
  end
  local name, filetype = vim.api.nvim_buf_get_name(buffer), vim.bo[buffer].filetype
  -- Neovim gives every buffer without a name the same URI, and a name with a scheme is no file on disk.
  local is_file = vim.bo[buffer].buftype == "" and name ~= "" and not name:match("^%a[%w+.-]*://")
  return is_file and (vim.tbl_contains(own_types, filetype) or may_hold_definition(name, filetype))
end

--- Whether someone who has this buffer open would miss the program.
function buffers.wants_program(buffer)
  if vim.tbl_contains(own_types, vim.bo[buffer].filetype) then
    return true
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
  -- A key is bare in YAML, and its quotes are escaped in a DefinitionString.
  return text:find('%f[%w]StartAt\\?"?%s*:') ~= nil and text:find('%f[%w]States\\?"?%s*:') ~= nil
end

return buffers
