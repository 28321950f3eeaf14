-- Array, with labels on the arguments.

include Array

-- The array of f 0, f 1 and so on, with n elements.
-- Poly> ArrayLabels.init 4 ~f:(\i -> i * i)
-- [|0, 1, 4, 9|] : Array Int
let init n ~f = init n f
-- A new array of rows, each a new array, given their number and their length.
-- Poly> let m = ArrayLabels.make_matrix ~dimx:2 ~dimy:3 0 in m.(0).(1) <- 5; m
-- [|[|0, 5, 0|], [|0, 0, 0|]|] : Array (Array Int)
let make_matrix ~dimx ~dimy x = make_matrix dimx dimy x
-- An old name for make_matrix.
-- Poly> ArrayLabels.create_matrix ~dimx:1 ~dimy:2 0
-- [|[|0, 0|]|] : Array (Array Int)
let create_matrix ~dimx ~dimy x = create_matrix dimx dimy x
-- A new array of part of one.
-- Poly> ArrayLabels.sub [|6, 7, 8, 9|] ~pos:1 ~len:2
-- [|7, 8|] : Array Int
let sub a ~pos ~len = sub a pos len
-- Puts a value in each place of part of an array.
-- Poly> let a = [|6, 7, 8, 9|] in ArrayLabels.fill a ~pos:1 ~len:2 0; a
-- [|6, 0, 0, 9|] : Array Int
let fill a ~pos ~len x = fill a pos len x
-- Copies n elements from a position of one array to a position of another, or of the same.
-- Poly> let a = [|6, 7, 8, 9|] in ArrayLabels.blit ~src:a ~src_pos:0 ~dst:a ~dst_pos:1 ~len:2; a
-- [|6, 6, 7, 9|] : Array Int
let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
-- Calls a function on each element, for its effect.
-- Poly> ArrayLabels.iter ~f:print_int [|1, 2, 3|]
-- 123
let iter ~f a = iter f a
-- Like iter, with each element's position.
-- Poly> ArrayLabels.iteri ~f:(\i s -> print_string (show i ^ s)) [|"a", "b"|]
-- 0a1b
let iteri ~f a = iteri f a
-- A new array of a function's result for each element.
-- Poly> ArrayLabels.map ~f:(\n -> n * n) [|1, 2, 3|]
-- [|1, 4, 9|] : Array Int
let map ~f a = map f a
-- Like map, with each element's position.
-- Poly> ArrayLabels.mapi ~f:(\i n -> n - i) [|10, 20|]
-- [|10, 19|] : Array Int
let mapi ~f a = mapi f a
-- Whether every element passes a test.
-- Poly> map (ArrayLabels.for_all ~f:even) [[|2, 4|], [|2, 3|], [||]]
-- [True, False, True] : List Bool
let for_all ~f a = for_all f a
-- Whether some element passes a test.
-- Poly> map (ArrayLabels.exists ~f:even) [[|1, 2|], [|1, 3|], [||]]
-- [True, False, False] : List Bool
let exists ~f a = exists f a
-- The first element that passes a test, if any does.
-- Poly> map (ArrayLabels.find_opt ~f:even) [[|1, 2, 4|], [|1|]]
-- [Some 2, None] : List (Option Int)
let find_opt ~f a = find_opt f a
-- The first result of a function, if there is one.
-- Poly> ArrayLabels.find_map ~f:int_of_string_opt [|"x", "2", "3"|]
-- Some 2 : Option Int
let find_map ~f a = find_map f a
-- Combines the elements from the left.
-- Poly> ArrayLabels.fold_left ~f:(^) ~init:"z" [|"a", "b"|]
-- "zab" : String
let fold_left ~f ~init a = fold_left f init a
-- Maps from the left, passing an accumulator along.
-- Poly> ArrayLabels.fold_left_map ~f:(\total n -> (total + n, total)) ~init:0 [|1, 2, 3|]
-- (6, [|0, 1, 3|]) : (Int, Array Int)
let fold_left_map ~f ~init a = fold_left_map f init a
-- Combines the elements from the right.
-- Poly> ArrayLabels.fold_right ~f:(^) [|"a", "b"|] ~init:"z"
-- "abz" : String
let fold_right ~f a ~init = fold_right f a init
-- Iterates over two arrays of one length.
-- Poly> ArrayLabels.iter2 ~f:(\a b -> print_string (a ^ b)) [|"a", "b"|] [|"x", "y"|]
-- axby
let iter2 ~f a b = iter2 f a b
-- Maps over two arrays of one length.
-- Poly> ArrayLabels.map2 ~f:(-) [|10, 20|] [|1, 2|]
-- [|9, 18|] : Array Int
let map2 ~f a b = map2 f a b
-- Whether every pair from two arrays of one length passes a test.
-- Poly> map (ArrayLabels.for_all2 ~f:(<) [|1, 2|]) [[|2, 3|], [|2, 2|]]
-- [True, False] : List Bool
let for_all2 ~f a b = for_all2 f a b
-- Whether some pair from two arrays of one length passes a test.
-- Poly> map (ArrayLabels.exists2 ~f:(<) [|1, 2|]) [[|1, 3|], [|0, 2|]]
-- [True, False] : List Bool
let exists2 ~f a b = exists2 f a b
-- Whether a value is in an array.
-- Poly> map (\x -> ArrayLabels.mem 2 ~set:x) [[|1, 2|], [|1, 3|]]
-- [True, False] : List Bool
let mem x ~set = mem x set
-- Whether an array has this very value, and not just an equal one.
-- Poly> let r = ref 1 in map (\x -> ArrayLabels.memq r ~set:x) [[|r|], [|ref 1|]]
-- [True, False] : List Bool
let memq x ~set = memq x set
-- Sorts in place by a comparison, in constant space. It is a heapsort with three
-- children to a node, which leaves equal elements in the order that OCaml does.
-- Poly> let a = [|3, 1, 4, 1, 5, 9, 2, 6|] in ArrayLabels.sort ~cmp:compare a; a
-- [|1, 1, 2, 3, 4, 5, 6, 9|] : Array Int
let sort ~cmp a = sort cmp a
-- Sorts in place by a comparison, keeping equal elements in order.
-- Poly> let a = [|21, 13, 20, 11|] in ArrayLabels.stable_sort ~cmp:(\a b -> a / 10 - b / 10) a; a
-- [|13, 11, 21, 20|] : Array Int
let stable_sort ~cmp a = stable_sort cmp a
-- The same as stable_sort.
-- Poly> let a = [|3, 1, 2|] in ArrayLabels.fast_sort ~cmp:compare a; a
-- [|1, 2, 3|] : Array Int
let fast_sort ~cmp a = fast_sort cmp a
