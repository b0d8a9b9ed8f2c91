-- Finding, starting and restarting the program.
local Editor = require("editor")
local assert_equal = Editor.assert_equal

local workflow = { "op a { reliability: 0.9 };", "begin", "  a();", "end" }

return function(test)
  test("with no options, the program is found on the PATH", function(editor)
    assert((vim.uv or vim.loop).fs_symlink(Editor.program, editor.folder .. "/sidecar"))
    editor:command("let $PATH = getcwd()")
    editor:call(function()
      require("sidecar").setup()
    end)
    editor:open("a.mini", workflow)
    editor:expect("lenses", "90%%")
  end)

  test("a late setup serves the open buffers, with the arguments given", function(editor)
    editor:open("a.mini", workflow)
    editor:setup({ cmd = { Editor.program, "lsp", "--set", "a.reliability=0.75" } })
    editor:expect("lenses", "75%%")
  end)

  test("a missing program is reported once, and not for other JSON", function(editor)
    editor:setup({ cmd = "./absent" })
    editor:open("package.json", { '{"name": "x"}' })
    assert_equal(editor:notices(), "")
    editor:open("order.asl.json", Editor.example("order.asl.json"))
    local notice = editor:expect("notices", 'no program ".*/absent".*cmd')
    editor:open("a.mini", workflow)
    assert_equal(editor:notices(), notice)
  end)

  test("a command that the program refuses is reported", function(editor)
    editor:setup({ cmd = { Editor.program, "lsp", "--nonsense" } })
    editor:open("a.mini", workflow)
    editor:expect("notices", "lsp %-%-nonsense` does not start")
  end)

  test("a wrong option is refused by name", function(editor)
    for message, options in pairs({
      ["no option command"] = { command = "sidecar" },
      ["lenses must be a boolean"] = { lenses = "yes" },
      ["cmd must start with the program"] = { cmd = {} },
    }) do
      local is_well, failure = pcall(editor.setup, editor, options)
      assert(not is_well and failure:find(message), message)
    end
  end)

  test("edits arrive once after :SidecarRestart and after :edit!", function(editor)
    editor:setup()
    editor:open("a.mini", workflow)
    editor:expect("lenses", "90%%")
    editor:command("SidecarRestart")
    editor:expect("clients", "^2$")
    editor:type("3Goa();<Esc>")
    editor:expect("lenses", "81%%")
    editor:command("edit!")
    editor:expect("lenses", "90%%")
    editor:type("3Goa(); a();<Esc>")
    editor:expect("lenses", "72%.9%%")
    assert_equal(editor:notices(), "")
  end)

  test("a buffer is served once it has a name, and follows :saveas to another profile", function(editor)
    editor:setup()
    editor:write("b.profile", { "op a { reliability: 0.75 };" })
    editor:command("setfiletype mini")
    editor:call(function(lines)
      vim.fn.setline(1, lines)
    end, workflow)
    assert_equal(editor:clients(), "")
    editor:command("write a.mini")
    editor:expect("lenses", "90%%")
    editor:command("saveas b.mini")
    editor:expect("lenses", "75%%")
    editor:type("3Goa();<Esc>")
    editor:expect("lenses", "56%.25%%")
  end)
end
