// Package properties tests the whole pipeline on generated programs. It has no
// code but its tests, which hold these generators and oracles:
//
//	well-typed Poly     generate_*_test.go   the fast machine against the monadic interpreter
//	well-typed OCaml    the same             against ocaml, if it is installed (ocaml_test.go)
//	either of those     steps_test.go        their steps against a run
//	pairs of programs   equations_test.go    against each other, where the store is undone
//	arbitrary terms     inference_test.go    against Algorithm W (algorithmw_test.go)
//	well-typed MIL      plain_test.go        both interpreters, and optimised against unoptimised
//	mutated MIL         mutants_test.go      the same, and nothing that the checker passes goes wrong
//
// An ordinary run is short, and always tries the same programs. A long one
// takes every core, unless -workers says otherwise:
//
//	go test ./internal/dev/properties -run TestFourWays -v -timeout 0 -programs 100000 -seed 1000000
//
// That runs each program on both interpreters, with and without the optimiser.
// TestPrograms also enters it at the prompt, and prints and parses its MIL.
//
// A failure gives its seed and a shrunken program. Once it is mended, that
// program belongs in regressions_test.go.
package properties
