" A profile is written in Mini.
runtime! syntax/mini.vim
