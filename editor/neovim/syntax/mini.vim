if exists('b:current_syntax')
  finish
endif

" Any character beyond ASCII passes for a letter here. The server reports those that are not.
let s:letter = '%([A-Za-z_]|[^\x00-\x7F])'
let s:letter_or_digit = '%(\w|[^\x00-\x7F])'
let s:quoted = '"%([^"\\]|\\.)*%("|$)'
let s:part = '%(' . s:letter . s:letter_or_digit . '*|' . s:quoted . ')'
let s:name = '%(' . s:part . '%(\.' . s:part . ')*)@>'

function! s:match(group, pattern, options) abort
  execute 'syntax match' a:group '#\v\C' . a:pattern . '#' a:options
endfunction

" Not `syntax keyword`, which would also take the middle of a dotted name such as fetch.fail.timeout.
function! s:words(group, words, options) abort
  let l:boundary = '%(' . s:letter_or_digit . '|\.%(' . s:letter . '|"))@!'
  call s:match(a:group, '%(' . join(split(a:words), '|') . ')' . l:boundary, a:options)
endfunction

" Of the matches that start in one column, the last one defined wins.
call s:match('miniName', s:name, 'contains=miniQuoted')
call s:match('miniCall', s:name . '\ze\s*\(', 'contains=miniQuoted')
call s:match('miniTitle', s:name, 'contained contains=miniQuoted')
call s:match('miniMode', s:name, 'contained contains=miniQuoted')
" Without the colon or the bar, the name after `catch` starts the handler's first statement.
call s:match('miniCaughtMode', s:name . '\ze\s*[:|]', 'contained contains=miniQuoted')
call s:match('miniField', s:name . '\ze\s*:', 'contained contains=miniQuoted')
call s:match('miniQuoted', s:quoted, 'contained contains=miniEscape')
call s:match('miniEscape', '\\%(["\\/bfnrt]|u\x{4})', 'contained')

call s:match('miniNumber', '%(\d+%(\.\d+)?|\.\d+)%([eE][+-]?\d+)?\%?', '')
call s:match('miniOperator', '[-+*/=<>]', '')
call s:match('miniOperator', '\|', 'nextgroup=miniMode skipwhite')

call s:words('miniOperator', 'of', '')
call s:words('miniDeclaration', 'param require endproc', '')
call s:words('miniDeclaration', 'op proc', 'nextgroup=miniTitle skipwhite')
call s:words('miniStatement', 'begin end do skip par any and endpar', '')
call s:words('miniConditional', 'if then else endif choose case endchoose', '')
call s:words('miniRepeat', 'while endwhile repeat until for endfor', '')
call s:words('miniException', 'try endtry retry endretry', '')
call s:words('miniException', 'fail on', 'nextgroup=miniMode skipwhite')
call s:words('miniException', 'catch', 'nextgroup=miniCaughtMode skipwhite')

syntax match miniComment '//.*' contains=miniTodo,@Spell
syntax keyword miniTodo TODO FIXME contained
" The semicolon ends a list of fields whose brace is still to be typed.
syntax region miniFields start='{' end='[};]'
      \ contains=miniName,miniField,miniNumber,miniOperator,miniException,miniComment
syntax sync minlines=50

highlight default link miniCall Function
highlight default link miniTitle Function
highlight default link miniMode Constant
highlight default link miniCaughtMode miniMode
highlight default link miniField Identifier
highlight default link miniQuoted String
highlight default link miniEscape SpecialChar
highlight default link miniNumber Number
highlight default link miniOperator Operator
highlight default link miniDeclaration Type
highlight default link miniStatement Statement
highlight default link miniConditional Conditional
highlight default link miniRepeat Repeat
highlight default link miniException Exception
highlight default link miniComment Comment
highlight default link miniTodo Todo

let b:current_syntax = 'mini'
