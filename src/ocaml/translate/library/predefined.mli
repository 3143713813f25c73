type char
type float
type bytes
type int32
type int64
type nativeint
type exn
type floatarray
type extension_constructor
type 'a array
type +'a lazy_t
type 'a list = [] | (::) of 'a * 'a list
type 'a option = None | Some of 'a
