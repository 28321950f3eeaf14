-- Exceptions as text.

external _text : Exn -> String = "exception_text"

-- An exception as OCaml's runtime writes it.
-- Poly> map Printexc.to_string [Not_found, Failure "no", Exit]
-- ["Not_found", "Failure(\"no\")", "Stdlib.Exit"] : List String
let rec to_string e =
  match e with
  | Exit -> "Stdlib.Exit"
  | Stack_overflow -> "Stack overflow"
  | Out_of_memory -> "Out of memory"
  | Assert_failure -> "Assertion failed"
  | Match_failure _ -> "Pattern matching failed"
  | Queue.Empty -> "Stdlib.Queue.Empty"
  | Stack.Empty -> "Stdlib.Stack.Empty"
  | Lazy.Undefined -> "CamlinternalLazy.Undefined"
  | Fun.Finally_raised inner -> "Fun.Finally_raised: " ^ to_string inner
  | _ -> _text e
