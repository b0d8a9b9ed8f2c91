" A profile is written in Mini.
runtime! ftplugin/mini.vim
