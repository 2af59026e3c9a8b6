-- Connects Neovim, 0.7 or later, to `jertl lsp` for *.jertl files.
local client

local function attach(event)
  vim.bo[event.buf].filetype = "jertl"
  vim.bo[event.buf].commentstring = "// %s"
  vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = event.buf })
  vim.keymap.set("n", "gO", vim.lsp.buf.document_symbol, { buffer = event.buf })
  vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = event.buf })

  local server = { name = "jertl", cmd = { "jertl", "lsp" } }
  if vim.lsp.start then
    vim.lsp.start(server)
  else
    client = client or vim.lsp.start_client(server)
    vim.lsp.buf_attach_client(event.buf, client)
  end
end

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, { pattern = "*.jertl", callback = attach })
