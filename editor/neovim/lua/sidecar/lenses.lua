-- Draws the server's code lenses, and keeps them up to date.
-- vim.lsp.codelens would not do: up to 0.11 it drops a refresh that comes while another is under way, which leaves
-- the figures of an earlier keystroke on the screen.
local compatible = require("sidecar.compatible")

local lenses = {}

local namespace = vim.api.nvim_create_namespace("sidecar.lenses")
-- Milliseconds in which a burst of changes makes one request.
local pause = 30
-- For each buffer that shows lenses: its client, whether a request is due, and how many have been sent.
local followed = {}

local function draw(buffer, list)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local titles = {}
  for _, lens in ipairs(list) do
    local row = lens.range.start.line
    if lens.command and row < vim.api.nvim_buf_line_count(buffer) then
      titles[row] = (titles[row] and titles[row] .. " | " or "") .. lens.command.title
    end
  end
  for row, title in pairs(titles) do
    local chunk = { title, "SidecarLens" }
    local margin = vim.api.nvim_buf_get_lines(buffer, row, row + 1, true)[1]:match("^%s*")
    -- A window does not scroll up to a virtual line above the first.
    local look = row == 0 and { virt_text = { chunk } }
      or { virt_lines = { { { margin }, chunk } }, virt_lines_above = true }
    vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, look)
  end
end

local function request(buffer, state)
  state.sent = state.sent + 1
  local number = state.sent
  local parameters = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  compatible.call(state.client, "request", "textDocument/codeLens", parameters, function(failure, list)
    if not failure and followed[buffer] == state and state.sent == number then
      draw(buffer, list or {})
    end
  end, buffer)
end

local function refresh(buffer)
  local state = followed[buffer]
  if not state or state.is_due then
    return
  end
  state.is_due = true
  vim.defer_fn(function()
    state.is_due = false
    if followed[buffer] == state then
      request(buffer, state)
    end
  end, pause)
end

function lenses.refresh_all()
  for buffer in pairs(followed) do
    refresh(buffer)
  end
end

function lenses.follow(client, buffer)
  vim.cmd("highlight default link SidecarLens Comment")
  local state = { client = client, is_due = false, sent = 0 }
  followed[buffer] = state
  local function on_change()
    -- Returning true ends these calls.
    if followed[buffer] ~= state then
      return true
    end
    refresh(buffer)
  end
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = on_change,
    on_reload = on_change,
    on_detach = function()
      if followed[buffer] == state then
        followed[buffer] = nil
      end
    end,
  })
  refresh(buffer)
end

--- Takes away the lenses of a client that has ended, since nothing would keep them true.
function lenses.remove(client_id)
  for buffer, state in pairs(followed) do
    if state.client.id == client_id then
      followed[buffer] = nil
      draw(buffer, {})
    end
  end
end

return lenses
