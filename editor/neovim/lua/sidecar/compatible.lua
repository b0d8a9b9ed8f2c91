-- The calls that differ from one version of Neovim to another.
local compatible = {}

local is_recent = vim.fn.has("nvim-0.10") == 1
local has_methods = vim.fn.has("nvim-0.11") == 1

--- Calls one of a client's functions, which are methods from 0.11 on.
function compatible.call(client, name, ...)
  if has_methods then
    return client[name](client, ...)
  end
  return client[name](...)
end

--- Starts a new client for a buffer, and gives its id.
function compatible.start(configuration, buffer)
  if is_recent then
    local function never()
      return false
    end
    return vim.lsp.start(configuration, { bufnr = buffer, reuse_client = never })
  end
  local id = vim.lsp.start_client(configuration)
  if id then
    vim.lsp.buf_attach_client(buffer, id)
  end
  return id
end

function compatible.show_inlay_hints(buffer)
  if is_recent then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

--- Gives a buffer the keys for hover, definition and completion that it gets by itself from 0.10 on.
function compatible.set_default_keys(buffer)
  if is_recent then
    return
  end
  for option, value in pairs({ omnifunc = "v:lua.vim.lsp.omnifunc", tagfunc = "v:lua.vim.lsp.tagfunc" }) do
    if vim.bo[buffer][option] == "" then
      vim.bo[buffer][option] = value
    end
  end
  vim.api.nvim_buf_call(buffer, function()
    if vim.fn.maparg("K", "n") == "" then
      vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer })
    end
  end)
end

return compatible
