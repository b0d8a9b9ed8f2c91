-- Runs one server for all buffers, so that an edit to a profile reaches every workflow that reads it.
local buffers = require("sidecar.buffers")
local compatible = require("sidecar.compatible")
local lenses = require("sidecar.lenses")

local client = {}

local options, running_id, has_complained

local function complain(message)
  has_complained = true
  -- An error message from inside an autocommand would abort the command that opens the file.
  vim.schedule(function()
    vim.notify("sidecar: " .. message, vim.log.levels.ERROR)
  end)
end

local function on_attach(attached, buffer)
  if options.lenses then
    lenses.follow(attached, buffer)
  end
  -- These hold for the whole buffer, so one without a definition is left to its own servers.
  if buffers.wants_program(buffer) then
    compatible.set_default_keys(buffer)
    if options.inlay_hints then
      compatible.show_inlay_hints(buffer)
    end
  end
  if options.on_attach then
    options.on_attach(attached, buffer)
  end
end

local function on_exit(status, _, id)
  vim.schedule(function()
    lenses.remove(id)
    if id ~= running_id then
      return
    end
    running_id = nil
    if status == 2 then
      complain(("`%s` does not start. Run it in a shell to see why."):format(table.concat(options.cmd, " ")))
    end
  end)
end

local function configuration()
  local capabilities = options.capabilities or vim.lsp.protocol.make_client_capabilities()
  local result = { name = "sidecar", cmd = options.cmd, capabilities = capabilities }
  result.on_attach, result.on_exit = on_attach, on_exit
  if options.lenses then
    result.capabilities = vim.tbl_deep_extend("force", capabilities, {
      workspace = { codeLens = { refreshSupport = true } },
    })
    result.handlers = {
      ["workspace/codeLens/refresh"] = function()
        lenses.refresh_all()
        return vim.NIL
      end,
    }
    -- Otherwise someone who has turned on Neovim's own lenses would see each one twice.
    result.on_init = function(started)
      started.server_capabilities.codeLensProvider = nil
    end
  end
  return result
end

function client.attach(buffer)
  if not buffers.is_served(buffer) then
    return
  end
  if running_id then
    if not vim.lsp.buf_is_attached(buffer, running_id) then
      vim.lsp.buf_attach_client(buffer, running_id)
    end
  elseif vim.fn.executable(options.cmd[1]) == 1 then
    running_id = compatible.start(configuration(), buffer)
  elseif not has_complained and buffers.wants_program(buffer) then
    complain(
      ('there is no program "%s". Install it, or give its path: require("sidecar").setup({ cmd = "PATH" })'):format(
        options.cmd[1]
      )
    )
  end
end

function client.is_attached(buffer)
  return running_id ~= nil and vim.lsp.buf_is_attached(buffer, running_id)
end

--- Stops the server if it runs, and serves the open buffers anew, with other options if they are given.
function client.restart(new_options)
  local old = running_id and vim.lsp.get_client_by_id(running_id)
  if old then
    lenses.remove(old.id)
    compatible.call(old, "stop")
  end
  options, running_id, has_complained = new_options or options, nil, false
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    client.attach(buffer)
  end
end

return client
