" A profile is written in Mini.
runtime! indent/mini.vim
