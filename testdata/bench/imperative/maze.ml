let size = 250;;
let wall (x, y) = x < 0 || y < 0 || x >= size || y >= size || (x * x * 7 + y * 13 + x * y) mod 11 = 3;;
let explore start =
  let distance = Hashtbl.create 64 and waiting = Queue.create () and furthest = ref 0 in
  Hashtbl.add distance start 0; Queue.add start waiting;
  while not (Queue.is_empty waiting) do
    let (x, y) as here = Queue.pop waiting in
    let d = Hashtbl.find distance here in
    furthest := max !furthest d;
    List.iter (fun next ->
      if not (wall next || Hashtbl.mem distance next) then (Hashtbl.add distance next (d + 1); Queue.add next waiting))
      [(x + 1, y); (x - 1, y); (x, y + 1); (x, y - 1)]
  done;
  !furthest;;
let () = for i = 0 to 3 do print_int (explore (i * 40, 0)) done;;
