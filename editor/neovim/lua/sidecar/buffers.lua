-- Which buffers the server gets, and which of them are known to be sidecar's without asking it.
local buffers = {}

local own_types = { "mini", "sidecar-profile", "asl" }
local json_types = { "json", "jsonc" }

function buffers.is_served(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return false
  end
  local name, filetype = vim.api.nvim_buf_get_name(buffer), vim.bo[buffer].filetype
  -- Neovim gives every buffer without a name the same URI, and a name with a scheme is no file on disk.
  local is_file = vim.bo[buffer].buftype == "" and name ~= "" and not name:match("^%a[%w+.-]*://")
  return is_file and (vim.tbl_contains(own_types, filetype) or vim.tbl_contains(json_types, filetype))
end

--- Whether someone who has this buffer open would miss the program.
function buffers.wants_program(buffer)
  if vim.tbl_contains(own_types, vim.bo[buffer].filetype) then
    return true
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
  return text:find('"StartAt"%s*:') ~= nil and text:find('"States"%s*:') ~= nil
end

return buffers
