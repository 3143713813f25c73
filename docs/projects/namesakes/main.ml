let () = print_string Words.hello
