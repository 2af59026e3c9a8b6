-- Edits the open shop.jertl of lsp_test.py as a user would, and prints what Neovim learnt from the server.
local function await(condition)
  assert(vim.wait(60000, condition, 10), "the server did not answer")
end

local function ask(method, line, column)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local parameters = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 60000))
  return answer.result
end

local function edit()
  await(function() return #vim.diagnostic.get(0) == 1 end)
  local mistake = vim.diagnostic.get(0)[1]
  local seen = { marked = vim.fn.getline(4):sub(mistake.col + 1, mistake.end_col), message = mistake.message }

  vim.cmd("4substitute/nett/net/")
  await(function() return #vim.diagnostic.get(0) == 0 end)

  seen.completion = ask("completion", 4, mistake.col + 2)[1].label
  seen.outline = ask("documentSymbol", 1, 0)[1].name
  seen.hover = ask("hover", 4, mistake.col - 3).contents.value

  vim.o.hidden = true
  vim.cmd("normal gd")
  await(function() return vim.fn.expand("%:t") ~= "shop.jertl" end)
  seen.definition = { vim.fn.expand("%:t"), unpack(vim.api.nvim_win_get_cursor(0)) }
  io.stdout:write(vim.fn.json_encode(seen))
end

local finished, problem = pcall(edit)
if not finished then io.stderr:write(problem) end
vim.cmd(finished and "quitall!" or "cquit")
