-- The pretty-printer behind Format, after Oppen, "Prettyprinting". It is a pure
-- function from a state and a token to a new state and some text. Whether a
-- break starts a line depends on what follows, so text waits while a box is
-- open or a break is undecided.

type kind = Horizontal | Vertical | Consistent | Packed | Structural
type token =
  | Text of string
  | Break of int * int -- its width on the same line, and its indent on a new one
  | Newline
  | Open of kind * int
  | Close
  | Margin of int
  | Settle -- decide the breaks outside all boxes, as if nothing will follow
  | Flush
  | End_line

-- An item's number is its width on one line.
type item = Word of string | Gap of int * int | Line | Box of kind * int * int * item list
-- The items of an open box, the latest first.
type frame = {kind : kind; indent : int; items : item list}
-- The line being written, and the text so far, the latest first.
type page = {margin : int; column : int; start : int; fresh : bool; written : string list}
type state = {page : page; waiting : item list; boxes : frame list}

let initial = {page = {margin = 78; column = 0; start = 0; fresh = True; written = []}; waiting = []; boxes = []}

let width item = match item with Word s -> Raw_.length s | Gap (n, _) | Box (_, _, n, _) -> n | Line -> 0
let deepest page = max 1 (max (page.margin - 10) (page.margin / 2))
let write page s = {page with column = page.column + Raw_.length s; written = s :: page.written}
let new_line page indent =
  let start = min indent (deepest page) in
  {page with column = start; start = start; fresh = True; written = Raw_.repeat start ' ' :: "\n" :: page.written}

-- Puts items in order, each with the width from it to the next gap, or to their end and so much more.
let measure beyond items =
  let step (ahead, measured) item =
    let ahead = ahead + width item in
    ((match item with Gap (n, _) -> max 0 (n - 1) | _ -> ahead), (item, ahead) :: measured) in
  snd (foldl step (beyond, []) items)

-- Writes the items of a box whose lines start at a column.
let rec render kind indent beyond page items =
  let overflows page n = page.column + n >= page.margin in
  let breaks page ahead offset =
    match kind with
    | Horizontal -> False
    | Vertical | Consistent -> True
    | Packed -> overflows page ahead
    | Structural -> not page.fresh && (overflows page ahead || page.start > indent + offset) in
  let step page (item, ahead) =
    match item with
    | Word s -> {(write page s) with fresh = False}
    | Line -> new_line page indent
    | Gap (n, offset) -> if breaks page ahead offset then new_line page (indent + offset) else write page (Raw_.repeat n ' ')
    | Box (inner, offset, n, items) ->
      let page = if page.column > deepest page && page.column > indent && kind <> Horizontal then new_line page indent else page in
      render (if inner = Vertical || overflows page n then inner else Horizontal) (page.column + offset) 0 page items in
  foldl step page (measure beyond items)

let settle beyond state = {state with page = render Packed 0 beyond state.page state.waiting; waiting = []}
let add item state =
  match (state.boxes, state.waiting, item) with
  | (box :: outer, _, _) -> {state with boxes = {box with items = item :: box.items} :: outer}
  | (_, _, Gap _) -> {(settle 0 state) with waiting = [item]}
  | (_, [], _) -> settle 0 {state with waiting = [item]}
  | _ -> {state with waiting = item :: state.waiting}
let close state =
  match state.boxes with
  | [] -> state
  | box :: outer -> add (Box (box.kind, box.indent, sum (map width box.items), box.items)) {state with boxes = outer}
-- As in OCaml, a flush breaks the line at the last break outside all boxes.
let rec flush ending state =
  if not (null state.boxes) then flush ending (close state)
  else let page = write (settle state.page.margin state).page ending in {initial with page = {page with column = 0; start = 0}}

-- The next state, and the text that is now decided.
let feed state token =
  let next =
    match token with
    | Text s -> add (Word s) state
    | Break (n, offset) -> add (Gap (n, offset)) state
    | Newline -> add Line state
    | Open (kind, indent) -> {state with boxes = {kind = kind; indent = indent; items = []} :: state.boxes}
    | Close -> close state
    | Margin n -> if n >= 1 then {state with page = {state.page with margin = min n 1000000009}} else state
    | Settle -> if null state.boxes then settle 0 state else state
    | Flush -> flush "" state
    | End_line -> flush "\n" state in
  ({next with page = {next.page with written = []}}, Raw_.join "" (reverse next.page.written))

-- The text of some tokens.
let text tokens =
  let step (state, texts) token = let (state, s) = feed state token in (state, s :: texts) in
  Raw_.join "" (reverse (snd (foldl step (initial, []) (tokens @ [Flush]))))

-- The words between < and > at a position, and the position after them.
let bracketed s i =
  let stop = if Raw_.char_at s i = '<' then Raw_.forwards (\j -> Raw_.char_at s j = '>') i (Raw_.length s) else -1 in
  let digit j = let c = Raw_.char_at s j in c = '-' || '0' <= c && c <= '9' in
  let rec words start j =
    if start >= stop then []
    else if Raw_.char_at s start = ' ' then words (start + 1) (start + 2)
    else if j < stop && Raw_.char_at s j <> ' ' && digit j = digit start then words start (j + 1)
    else Raw_.slice s start (j - start) :: words j (j + 1) in
  if stop < 0 then ([], i) else (words (i + 1) (i + 2), stop + 1)
-- Whether a format's own text ends between the < and > of a box or a tag.
let ends_in_brackets s =
  let char = Raw_.char_at s in
  let at = Raw_.backwards (\i -> char i = '@' || char i = '>') (Raw_.length s - 1) in
  (match Raw_.slice s at 3 with "@[<" | "@{<" -> True | _ -> False) && odd (at - Raw_.backwards (\i -> char i <> '@') at)
let number words = with_default 0 (match words with [] -> None | word :: _ -> int_of_string_opt word)
let box words =
  match words with
  | "h" :: rest -> Open (Horizontal, number rest)
  | "v" :: rest -> Open (Vertical, number rest)
  | "hv" :: rest -> Open (Consistent, number rest)
  | "hov" :: rest -> Open (Packed, number rest)
  | "b" :: rest | rest -> Open (Structural, number rest)

-- The tokens of a format's own text, from a position on. Tags are left out.
let rec tokens s start =
  let n = Raw_.length s in
  let at = Raw_.forwards (\i -> Raw_.char_at s i = '@') start (n - 1) in
  if start >= n then []
  else if at < 0 then [Text (Raw_.slice s start (n - start))]
  else if at > start then Text (Raw_.slice s start (at - start)) :: tokens s at
  else
    let (words, after) = bracketed s (at + 2) in
    let (found, next) =
      match Raw_.char_at s (at + 1) with
      | '[' -> ([box words], after)
      | ']' -> ([Close], at + 2)
      | ' ' -> ([Break (1, 0)], at + 2)
      | ',' -> ([Break (0, 0)], at + 2)
      | ';' -> ([if null words then Break (1, 0) else Break (number words, number (drop 1 words))], after)
      | '\n' -> ([Newline], at + 2)
      | '.' -> ([End_line], at + 2)
      | '?' -> ([Flush], at + 2)
      | '{' -> ([], after)
      | '}' -> ([], at + 2)
      | '<' when snd (bracketed s (at + 1)) > at + 1 -> ([], snd (bracketed s (at + 1)))
      | '@' -> ([Text "@"], at + 2)
      | _ -> ([Text "@"], at + 1) in
    found @ tokens s next
