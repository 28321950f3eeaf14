let queue = Queue.create ();;
let stack = Stack.create ();;
let total = ref 0;;
for i = 1 to 3_000_000 do
  Queue.push i queue;
  Stack.push i stack;
  if i > 500 then total := !total + Queue.pop queue + Stack.pop stack
done;;
print_int !total;;
