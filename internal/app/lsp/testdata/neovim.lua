-- Uses poly as a student would, after the manual's lines have run. It prints
-- what the editor shows.

local function await(what, ready)
  if not vim.wait(60000, ready, 10) then
    error("waited in vain for " .. what)
  end
end

local function say(title, text)
  io.stdout:write(title, ": ", text, "\n")
end

local function lines(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), " / ")
end

local function session()
  await("an error", function() return #vim.diagnostic.get(0) > 0 end)
  local problem = vim.diagnostic.get(0)[1]
  say("error", problem.lnum .. " " .. vim.split(problem.message, "\n")[1])

  vim.api.nvim_win_set_cursor(0, { 1, 5 })
  vim.lsp.buf.hover()
  await("a hover", function() return #vim.api.nvim_list_wins() > 1 end)
  say("hover", lines(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2])))

  vim.api.nvim_win_set_cursor(0, { problem.lnum + 1, problem.col })
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  await("the fix", function() return #vim.diagnostic.get(0) == 0 end)
  say("fixed", lines(0))

  vim.cmd("hide edit " .. vim.fn.fnameescape(vim.fn.expand("%:h") .. "/saved.mil"))
  await("an error in MIL", function() return #vim.diagnostic.get(0) > 0 end)
  say(vim.bo.filetype, "line " .. vim.diagnostic.get(0)[1].lnum)
end

local ok, failure = pcall(session)
if not ok then
  say("failed", failure)
end
vim.cmd("qall!")
