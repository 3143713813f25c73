let a = 1 (* and (* then *)
