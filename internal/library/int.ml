let abs = abs
let to_string = string_of_int
