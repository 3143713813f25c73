let fail () = raise "oops"
