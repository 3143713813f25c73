type int
type char
type string
type bytes
type float
type bool = false | true
type unit = ()
type exn = ..
type !'a eff = ..
type (-!'a, +!'b) continuation
type !'a array
type 'a list = [] | (::) of 'a * 'a list
type 'a option = None | Some of 'a
type +!'a lazy_t
type nativeint
type int32
type int64
type extension_constructor
type floatarray
exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Out_of_memory
exception Stack_overflow
exception Sys_error of string
exception End_of_file
exception Division_by_zero
exception Sys_blocked_io
exception Undefined_recursive_module of (string * int * int)
exception Continuation_already_taken
