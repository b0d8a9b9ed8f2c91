-- What works without the server: file types, highlighting and indentation.
local Editor = require("editor")
local assert_equal = Editor.assert_equal

--- The highlighted stretches of a line, each as `text=Group`.
local function highlights(editor, number)
  return editor:call(function(row)
    local line, stretches, last = vim.fn.getline(row), {}, nil
    for column = 1, #line do
      local group = vim.fn.synIDattr(vim.fn.synID(row, column, true), "name"):gsub("^mini", "")
      if group ~= last then
        table.insert(stretches, { text = "", group = group })
      end
      stretches[#stretches].text = stretches[#stretches].text .. line:sub(column, column)
      last = group
    end
    local shown = {}
    for _, stretch in ipairs(stretches) do
      if stretch.group ~= "" and stretch.group ~= "Fields" then
        table.insert(shown, stretch.text .. "=" .. stretch.group)
      end
    end
    return table.concat(shown, " ")
  end, number)
end

return function(test)
  test("file types are told by name, and .profile stays the shell's", function(editor)
    local types = { ["a.mini"] = "mini", ["a.profile"] = "sidecar-profile", [".profile"] = "sh", ["a.asl"] = "json" }
    for name, filetype in pairs(types) do
      editor:open(name, { "{}" })
      assert_equal(editor:evaluate("&filetype"), filetype)
    end
    editor:open("acpi.asl", { "DefinitionBlock () {}" })
    assert(editor:evaluate("&filetype") ~= "json")
  end)

  test("workflows and profiles have a comment string", function(editor)
    for _, name in ipairs({ "a.mini", "a.profile" }) do
      editor:open(name)
      assert_equal(editor:evaluate("&commentstring"), "// %s")
    end
  end)

  test("every keyword of the grammar is highlighted, but not inside a name", function(editor)
    local grammar = table.concat(vim.fn.readfile(Editor.root .. "/grammars/mini.grammar"), "\n")
    local keywords = {}
    for keyword in grammar:gmatch("'(%l+)'") do
      table.insert(keywords, keyword)
    end
    assert(#keywords > 30)
    editor:open("a.mini", vim.tbl_map(function(keyword)
      return (("Ks; K.x; x.K; éK; K;"):gsub("K", keyword))
    end, keywords))
    for row, keyword in ipairs(keywords) do
      local names, group = highlights(editor, row):match("^(.*) " .. keyword .. "=(%a+)$")
      assert_equal(names, (("Ks=Name K.x=Name x.K=Name éK=Name"):gsub("K", keyword)))
      assert(group ~= "Name", keyword)
    end
  end)

  test("numbers, names, modes and comments are highlighted", function(editor)
    local cases = {
      { "1e-6 .97 99.9% 2.5E+3% x2", "1e-6=Number .97=Number 99.9%=Number 2.5E+3%=Number x2=Name" },
      { "12 of 40 // if TODO", "12=Number of=Operator 40=Number // if =Comment TODO=Todo" },
      { "op 支払い { cost: x };", "op=Declaration 支払い=Title cost=Field x=Name" },
      { "op a { fail slow: 1 };", "op=Declaration a=Title fail=Exception slow=Mode 1=Number" },
      { [["if // \" x".cost]], [["if // =Quoted \"=Escape  x"=Quoted .cost=Name]] },
      { "catch a | b: c();", "catch=Exception a=CaughtMode |=Operator b=Mode c=Call" },
      { "catch refund(); if (p)", "catch=Exception refund=Call if=Conditional p=Name" },
      { '"never closed', '"never closed=Quoted' },
      { "case cost: skip;", "case=Conditional cost=Name skip=Statement" },
    }
    for _, name in ipairs({ "a.mini", "a.profile" }) do
      editor:open(name, vim.tbl_map(function(case)
        return case[1]
      end, cases))
      for row, case in ipairs(cases) do
        assert_equal(highlights(editor, row), case[2])
      end
    end
  end)

  test("indenting the examples afresh gives them back", function(editor)
    for _, name in ipairs({ "checkout.mini", "support-agent.mini", "order.profile" }) do
      editor:open(name, vim.tbl_map(vim.trim, Editor.example(name)))
      editor:command("silent normal! gg=G")
      assert_equal(editor:text(), table.concat(Editor.example(name), "\n"))
    end
  end)

  test("lines are indented as they are typed", function(editor)
    editor:open("a.mini")
    editor:type("ibegin<CR>retry while 0.5 do<CR>endpoint();<CR>endretry;<CR>end<Esc>")
    editor:expect("text", "^begin\n  retry while 0.5 do\n    endpoint%(%);\n  endretry;\nend$")
  end)
end
