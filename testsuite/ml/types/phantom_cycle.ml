type 'a tag = int
type t = t tag
