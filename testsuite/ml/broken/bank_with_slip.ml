(* `withdraw` lacks a `begin … end`, so its `else` belongs to no `if`. *)
type account = { number : int; mutable balance : int; mutable log : string list }
exception Insufficient of int

let create number = { number; balance = 0; log = [] }
let note a fmt = Printf.ksprintf (fun line -> a.log <- line :: a.log) fmt

let deposit a amount =
  a.balance <- a.balance + amount;
  note a "deposit %d" amount

let withdraw a amount =
  if amount <= a.balance then
    a.balance <- a.balance - amount;
    note a "withdrawal %d" amount
  else raise (Insufficient a.number)

let transfer source target amount =
  withdraw source amount;
  deposit target amount
