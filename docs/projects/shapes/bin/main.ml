let () = print_int Shapes.Square.(area (make 3))
