-- Indents a line of Mini by the blocks that the line before it opens and closes.
local indent = {}

local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

-- `while` is counted by its `do`, since `retry while` opens one block and not two.
local openers = set_of("{ begin do if choose repeat try par")
local closers = set_of("} end endproc endif endchoose endwhile until endfor endtry endretry endpar")
local dividers = set_of("else case catch and")

local function words_of(line)
  local code = line:gsub("\\.", ""):gsub('"[^"]*"', "_"):gsub("//.*", ""):gsub("[{}]", " %0 ")
  local words = {}
  for word in code:gmatch("[%w_.{}\128-\255]+") do
    table.insert(words, word)
  end
  return words
end

local function stands_out(words)
  return closers[words[1]] or dividers[words[1]]
end

function indent.of_line(number)
  local previous = vim.fn.prevnonblank(number - 1)
  if previous == 0 then
    return 0
  end
  local before = words_of(vim.fn.getline(previous))
  local levels = stands_out(before) and 1 or 0
  for _, word in ipairs(before) do
    levels = levels + (openers[word] and 1 or closers[word] and -1 or 0)
  end
  if stands_out(words_of(vim.fn.getline(number))) then
    levels = levels - 1
  end
  return math.max(0, vim.fn.indent(previous) + levels * vim.fn.shiftwidth())
end

return indent
