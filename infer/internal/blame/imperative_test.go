package blame_test

import "testing"

func TestAssignmentsFromCAreWrittenOut(t *testing.T) {
	inBoth(t, func(s subject) {
		s.fixes(`
		let g s x = s «+=⇒:= !s +» x
		let g s x = s «*= x + 1⇒:= !s * (x + 1)»
		let g s x = s «-= x - 2⇒:= !s - (x - 2)»
		let g s = s «+=⇒:= !s +.» 1.5
		let g a = a.(0) «+=⇒<- a.(0) +» 1
		let g a b = a «/=⇒<>» b + 1
		let g = («x =>⇒fun x ->» x + 1)
		type r = { name : string };; let make n = { name «:⇒=» n }`)
		s.says(`
		let g () = let s = 0 in s += 1 ==> += ⇒ a variable never changes
		type r = { name : strng } ==> strng ⇒ the nearest type`)
	})
}
