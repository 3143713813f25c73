type student = { name : string; marks : (string * float) list }
type course = { name : string; credits : int }
type outcome = Passed of float | Failed | Absent

let outcome student (course : course) =
  match List.assoc_opt course.name student.marks with
  | None -> Absent
  | Some mark when mark >= 10. -> Passed mark
  | Some _ -> Failed

let credits student courses =
  let earned c = match outcome student c with Passed _ -> c.credits | Failed | Absent -> 0 in
  List.fold_left (fun n c -> n + earned c) 0 courses

let report courses (student : student) =
  Printf.sprintf "%-20s %3d" student.name (credits student courses)

let courses = [{ name = "logic"; credits = 6 }; { name = "algebra"; credits = 4 }]
let students = [{ name = "first"; marks = ["logic", 14.5] }]
let () = students |> List.map (report courses) |> String.concat "\n" |> print_endline
