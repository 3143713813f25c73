type 'a rose = Rose of 'a * 'a rose list
type 'a crumb = { label : 'a; before : 'a rose list; after : 'a rose list }
type 'a zipper = 'a rose * 'a crumb list

let start t : 'a zipper = (t, [])

let down = function
  | Rose (label, first :: after), path -> Some (first, { label; before = []; after } :: path)
  | Rose (_, []), _ -> None

let right = function
  | t, ({ after = next :: after; _ } as c) :: path ->
      Some (next, { c with before = t :: c.before; after } :: path)
  | _ -> None

let up = function
  | _, [] -> None
  | t, c :: path -> Some (Rose (c.label, List.rev_append c.before (t :: c.after)), path)

let ( >=> ) f g x = Option.bind (f x) g
let second_child z = (down >=> right) z
let rec root z = match up z with None -> fst z | Some z -> root z
