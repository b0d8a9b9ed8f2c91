-- A second Neovim with the plugin loaded, working in an empty folder.
local Editor = {}
Editor.__index = Editor

local plugin = vim.fn.getcwd()
Editor.root = vim.fn.fnamemodify(plugin, ":h:h")
Editor.program = vim.fn.fnamemodify(os.getenv("SIDECAR") or Editor.root .. "/build/sidecar", ":p")

-- Milliseconds after which something awaited is taken never to come.
local patience = 20000

function Editor.start()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder, "p")
  local command = { vim.v.progpath, "--embed", "--headless", "--clean", "-n" }
  vim.list_extend(command, { "--cmd", "let &runtimepath = $PLUGIN . ',' . &runtimepath" })
  local environment = { PLUGIN = plugin, XDG_CACHE_HOME = folder, XDG_STATE_HOME = folder }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = folder, env = environment })
  local editor = setmetatable({ channel = channel, folder = folder }, Editor)
  editor:call(function()
    vim.o.shiftwidth, vim.o.expandtab, vim.o.hidden = 2, true, true
    vim.g.notices = {}
    vim.notify = function(message)
      vim.g.notices = vim.list_extend(vim.g.notices, { message })
    end
  end)
  return editor
end

--- Runs a function in the other Neovim. It cannot see the variables around it, only these arguments.
function Editor:call(action, ...)
  local bytes = { string.dump(action):byte(1, -1) }
  local code = "local bytes = ...; return loadstring(string.char(unpack(bytes)))(select(2, ...))"
  local result = vim.rpcrequest(self.channel, "nvim_exec_lua", code, { bytes, ... })
  if result ~= vim.NIL then
    return result
  end
end

function Editor:command(command)
  vim.rpcrequest(self.channel, "nvim_command", command)
end

function Editor:evaluate(expression)
  return vim.rpcrequest(self.channel, "nvim_eval", expression)
end

function Editor:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

function Editor:setup(options)
  self:call(function(given)
    require("sidecar").setup(given)
  end, options or { cmd = Editor.program })
end

function Editor:write(name, lines)
  vim.fn.writefile(lines, self.folder .. "/" .. name)
end

function Editor:open(name, lines)
  if lines then
    self:write(name, lines)
  end
  self:command("edit " .. vim.fn.fnameescape(name))
end

function Editor.example(name)
  return vim.fn.readfile(Editor.root .. "/examples/" .. name)
end

-- Each of the following reads something that the user sees, as one string.

function Editor:diagnostics()
  return self:call(function()
    return table.concat(vim.tbl_map(function(each)
      return ("%d:%d %s"):format(each.lnum + 1, each.col + 1, each.message)
    end, vim.diagnostic.get(0)), "\n")
  end)
end

function Editor:lenses()
  return self:call(function()
    local namespace = vim.api.nvim_get_namespaces()["sidecar.lenses"]
    return table.concat(vim.tbl_map(function(mark)
      local chunks = mark[4].virt_text or mark[4].virt_lines[1]
      return ("%d %s"):format(mark[2] + 1, chunks[#chunks][1])
    end, vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })), "\n")
  end)
end

function Editor:inlay_hints()
  return self:call(function()
    return vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 }))
  end)
end

function Editor:floating_text()
  return self:call(function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
      end
    end
    return ""
  end)
end

function Editor:text()
  return self:evaluate([[join(getline(1, '$'), "\n")]])
end

function Editor:place()
  return self:evaluate([[expand('%:t') . ':' . line('.')]])
end

function Editor:notices()
  return self:evaluate([[join(g:notices, "\n")]])
end

--- The ids of the clients that are ready for the current buffer.
function Editor:clients()
  return self:call(function()
    local ids = {}
    for _, client in pairs(vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)) do
      table.insert(ids, client.id)
    end
    return table.concat(ids, " ")
  end)
end

local function wait_for(editor, method, pattern, should_match)
  local clock = (vim.uv or vim.loop).hrtime
  local deadline = clock() + patience * 1e6
  local seen
  repeat
    seen = editor[method](editor)
    if (seen:find(pattern) ~= nil) == should_match then
      return seen
    end
    vim.wait(10)
  until clock() > deadline
  error(("%s %s matched %q, and ended as %q"):format(method, should_match and "never" or "always", pattern, seen))
end

--- Waits until what one of those methods gives matches a Lua pattern.
function Editor:expect(method, pattern)
  return wait_for(self, method, pattern, true)
end

--- Waits until it does not.
function Editor:expect_no(method, pattern)
  return wait_for(self, method, pattern, false)
end

function Editor:assert_no_errors()
  local messages = self:evaluate("execute('messages')") .. self:notices()
  for _, sign in ipairs({ "E%d+:", "Error", "deprecated", "stack traceback" }) do
    assert(not messages:find(sign), messages)
  end
end

function Editor.assert_equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s\nbut got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

function Editor:quit()
  vim.fn.jobstop(self.channel)
  vim.fn.jobwait({ self.channel }, patience)
  vim.fn.delete(self.folder, "rf")
end

return Editor
