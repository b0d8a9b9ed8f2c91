if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=v:lua.require'sidecar.indent'.of_line(v:lnum)
" The punctuation puts a line back that only began like a keyword, such as endpoint().
setlocal indentkeys=o,O,!^F,0},0=end,0=until,0=else,0=case,0=catch,0=and,;,(

let b:undo_indent = 'setlocal indentexpr< indentkeys<'
