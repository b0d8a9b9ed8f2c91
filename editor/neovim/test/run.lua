-- Runs the tests in *_test.lua. Each gets a Neovim of its own, which it drives from outside as a keyboard would.
-- From editor/neovim: SIDECAR=PROGRAM nvim --headless --clean -c 'luafile test/run.lua'
package.path = "test/?.lua;" .. package.path

-- So that a run that is stopped shows how far it came.
io.stdout:setvbuf("line")

local passed, failed = 0, 0

local function run_all()
  local Editor = require("editor")
  for _, file in ipairs(vim.fn.glob("test/*_test.lua", false, true)) do
    dofile(file)(function(title, body)
      local editor = Editor.start()
      local is_well, failure = xpcall(function()
        body(editor)
        editor:assert_no_errors()
      end, debug.traceback)
      editor:quit()
      io.stdout:write(is_well and "ok    " or "FAIL  ", title, "\n", is_well and "" or failure .. "\n")
      passed, failed = passed + (is_well and 1 or 0), failed + (is_well and 0 or 1)
    end)
  end
end

local has_run, failure = xpcall(run_all, debug.traceback)
io.stdout:write(has_run and "" or failure .. "\n", ("%d passed, %d failed\n"):format(passed, failed))
vim.cmd(has_run and passed > 0 and failed == 0 and "qall!" or "cquit")
