let number text = Lexer.token (Lexing.from_string text)
