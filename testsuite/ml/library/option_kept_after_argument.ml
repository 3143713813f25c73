let list = Filename.quote_command "ls"
