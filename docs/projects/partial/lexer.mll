rule token = parse
  | ['0'-'9']+ as digits { int_of_string digits }
