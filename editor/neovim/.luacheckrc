std = "luajit"
max_line_length = 120
-- Writable, for vim.bo and the like.
globals = { "vim" }
