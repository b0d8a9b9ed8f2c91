autocmd BufNewFile,BufRead *.mini setlocal filetype=mini
" The ? leaves out .profile, which belongs to the shell.
autocmd BufNewFile,BufRead ?*.profile setlocal filetype=sidecar-profile
" ACPI's source files end in .asl too.
autocmd BufRead *.asl if getline(nextnonblank(1)) =~# '^\s*{' | setlocal filetype=json | endif
