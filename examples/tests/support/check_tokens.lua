-- Lua does not show its tokens, so this checks ours in two ways. Each must be one token of its class to Lua. And
-- written out with spaces between them, on their own lines, they must compile to the same code as the source.
-- The argument is a Lua file that returns a list of { name, source, tokens = { { class, start, end }… } }.

local function compiled(text)
  local chunk = load(text, "=", "t")
  return chunk and string.dump(chunk, true)
end

local OPERATORS = {}
for operator in ("+ - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ..."):gmatch("%S+") do
  OPERATORS[operator] = true
end

local IS_ONE = {
  Name = function(text) return text:match("^[%a_][%w_]*$") and load("local " .. text) end,
  Keyword = function(text) return text:match("^%l+$") and not load("local " .. text) end,
  Number = function(text) return text:match("^[%d.]") and tonumber(text) end,
  -- Only one literal can be the argument of a call with no brackets.
  String = function(text) return load("return type " .. text)() == "string" end,
  Operator = function(text) return OPERATORS[text] end,
}

local checked = 0
for _, file in ipairs(dofile(arg[1])) do
  -- `load` does not skip a first line that starts with `#`, as the interpreter does.
  local expected = compiled((file.source:gsub("^#", "--")))
  if expected then
    local pieces, position = {}, 0
    for _, token in ipairs(file.tokens) do
      local class, start, finish = table.unpack(token)
      local text = file.source:sub(start + 1, finish)
      assert(IS_ONE[class] and IS_ONE[class](text), ("%s: %q is no %s"):format(file.name, text, class))
      pieces[#pieces + 1] = file.source:sub(position + 1, start):gsub("[^\n]", "") .. " " .. text
      position = finish
    end
    assert(compiled(table.concat(pieces)) == expected, file.name .. ": the tokens compile to other code")
    checked = checked + #file.tokens
  end
end
print(checked)
