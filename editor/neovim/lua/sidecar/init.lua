-- The plugin's entry: require("sidecar").setup(). docs/editor-setup.md describes the options.
local client = require("sidecar.client")
local lenses = require("sidecar.lenses")

local sidecar = {}

local option_types = {
  cmd = { "string", "table" },
  lenses = { "boolean" },
  inlay_hints = { "boolean" },
  on_attach = { "function" },
  capabilities = { "table" },
}

local function complete(given)
  for name, value in pairs(given) do
    if not option_types[name] then
      error(("sidecar: there is no option %s"):format(name), 0)
    elseif not vim.tbl_contains(option_types[name], type(value)) then
      error(("sidecar: %s must be a %s"):format(name, table.concat(option_types[name], " or a ")), 0)
    end
  end
  local options = vim.tbl_extend("force", { cmd = "sidecar", lenses = true, inlay_hints = true }, given)
  options.cmd = type(options.cmd) == "string" and { options.cmd, "lsp" } or vim.deepcopy(options.cmd)
  if type(options.cmd[1]) ~= "string" then
    error("sidecar: cmd must start with the program", 0)
  end
  if options.cmd[1]:find("/") then
    -- This expands ~, and keeps a relative path true after :cd.
    options.cmd[1] = vim.fn.fnamemodify(options.cmd[1], ":p")
  end
  return options
end

function sidecar.setup(given)
  local options = complete(given or {})
  local group = vim.api.nvim_create_augroup("sidecar", { clear = true })
  local function on(events, action)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      callback = function(event)
        action(event.buf)
      end,
    })
  end

  -- A buffer may get its name only when it is written, and a template may never get a file type.
  on({ "FileType", "BufWinEnter", "BufWritePost" }, client.attach)
  on("BufWritePost", lenses.refresh_all)
  -- A workflow's name decides its profile, and not every Neovim tells the server of a new name.
  on("BufFilePost", function(buffer)
    if client.is_attached(buffer) then
      vim.schedule(client.restart)
    end
  end)
  vim.api.nvim_create_user_command("SidecarRestart", function()
    client.restart()
  end, { desc = "Restart sidecar's language server" })

  client.restart(options)
end

return sidecar
