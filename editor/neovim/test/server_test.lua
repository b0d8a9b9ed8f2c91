-- Editing with the real server.
local Editor = require("editor")
local assert_equal = Editor.assert_equal

local workflow = { "op charge { reliability: 0.9 };", "require reliability >= 0.85;", "begin", "  charge();", "end" }

local function open_workflow(editor)
  editor:setup()
  editor:open("my shop.mini", workflow)
  editor:expect("lenses", "^3 .*90%%")
end

return function(test)
  test("a misspelt name is reported where it is typed, and cleared when it is undone", function(editor)
    open_workflow(editor)
    editor:type("4Gochrage();<Esc>")
    editor:expect("diagnostics", "^5:3 .*'chrage'.*did you mean 'charge'")
    editor:type("u")
    editor:expect("diagnostics", "^$")
  end)

  test("columns are right after characters of several bytes", function(editor)
    editor:setup()
    editor:open("a.mini", { 'op "😀é" {};', "begin", '  "😀é"();', "end" })
    editor:expect("lenses", "100%%")
    editor:type("3GA x();<Esc>")
    editor:expect("diagnostics", ("^3:%d .*'x'"):format(#'  "😀é"(); x'))
  end)

  test("the lens and the requirement follow the typing, without leaving insert mode", function(editor)
    open_workflow(editor)
    editor:type("4Gocharge(")
    editor:expect("lenses", "stale")
    editor:type(");")
    assert(not editor:expect("lenses", "81%%"):find("stale"))
    editor:expect("diagnostics", "^2:.*reliability >= 0.85")
    assert_equal(editor:evaluate("mode()"), "i")
  end)

  test("saving takes the change out of the lens", function(editor)
    open_workflow(editor)
    editor:type("4Gocharge();<Esc>")
    editor:expect("lenses", "81%%.*since saving")
    editor:command("write")
    editor:expect_no("lenses", "since saving")
    editor:expect("lenses", "^3 .*81%%")
  end)

  test("K shows the hover", function(editor)
    open_workflow(editor)
    editor:type("4G^K")
    editor:expect("floating_text", "charge.*90%%")
  end)

  test("a profile changes the lens, whether it is edited here or on disk", function(editor)
    open_workflow(editor)
    editor:write("my shop.profile", { "op charge { reliability: 0.95 };" })
    editor:expect("lenses", "95%%")
    editor:open("my shop.profile")
    editor:command("substitute/0.95/0.97/ | buffer my\\ shop.mini")
    editor:expect("lenses", "97%%")
  end)

  test("a definition in JSON has lenses, and CTRL-] goes to a state", function(editor)
    editor:setup()
    editor:write("order.profile", Editor.example("order.profile"))
    editor:open("order.asl.json", Editor.example("order.asl.json"))
    editor:expect("lenses", "97%.98%%")
    editor:type('/"Next": "Refund card/e<CR><C-]>')
    local row = vim.fn.index(Editor.example("order.asl.json"), '    "Refund card": {') + 1
    editor:expect("place", "^order.asl.json:" .. row .. "$")
  end)

  test("other JSON gets nothing, even when it is broken", function(editor)
    editor:setup()
    editor:open("package.json", { '{"name": "x", ]' })
    editor:expect("clients", "^1$")
    -- The server answers in order, so it has dealt with the JSON once the workflow has its lens.
    editor:open("a.mini", workflow)
    editor:expect("lenses", "90%%")
    editor:command("buffer package.json")
    assert_equal({ editor:diagnostics(), editor:lenses(), editor:notices() }, { "", "", "" })
  end)

  local yaml = { "StartAt: A", "States:", "  A: { Type: Succeed }" }
  local json = '{"StartAt": "A", "States": {"A": {"Type": "Succeed"}}}'
  for name, lines in pairs({
    ["a.asl.yaml"] = yaml,
    ["main.tf"] = { 'resource "aws_sfn_state_machine" "a" {', "  definition = <<EOF", json, "EOF", "}" },
    ["stack.template"] = {
      "Resources:",
      "  A:",
      "    Type: AWS::StepFunctions::StateMachine",
      "    Properties:",
      "      DefinitionString: |",
      "        " .. json,
    },
  }) do
    test("a definition in " .. name .. " has lenses", function(editor)
      editor:setup()
      editor:open(name, lines)
      editor:expect("lenses", "100%%")
    end)
  end

  test("other YAML, Terraform and templates get nothing, even when they are broken", function(editor)
    editor:setup()
    local others = { "ci.yml", "bucket.tf", "nginx.template" }
    for _, name in ipairs(others) do
      editor:open(name, { "jobs: [ {" })
    end
    editor:open("a.mini", workflow)
    editor:expect("lenses", "90%%")
    for _, name in ipairs(others) do
      editor:command("buffer " .. name)
      assert_equal({ editor:diagnostics(), editor:lenses(), editor:notices() }, { "", "", "" })
    end
  end)

  if vim.fn.has("nvim-0.10") == 1 then
    test("inlay hints are on", function(editor)
      editor:setup()
      editor:open("checkout.mini", Editor.example("checkout.mini"))
      editor:expect("inlay_hints", "%d%%")
    end)
  end
end
