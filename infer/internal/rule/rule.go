// Package rule names the rules of typing and of unification.
package rule

// A Name is the name of a rule.
type Name string

// The typing rules of Diehl's chapter, and then those of the rest of the language.
const (
	Var   Name = "T-Var"
	App   Name = "T-App"
	Lam   Name = "T-Lam"
	Let   Name = "T-Let"
	Gen   Name = "T-Gen"
	Inst  Name = "T-Inst"
	BinOp Name = "T-BinOp"
	If    Name = "T-If"

	Rec      Name = "T-Rec"
	Seq      Name = "T-Seq"
	Tuple    Name = "T-Tuple"
	List     Name = "T-List"
	Record   Name = "T-Record"
	Field    Name = "T-Field"
	Annot    Name = "T-Annot"
	Assert   Name = "T-Assert"
	Hole     Name = "T-Hole"
	Match    Name = "T-Match"
	Function Name = "T-Function"
	Pat      Name = "T-Pat"
	Try      Name = "T-Try"
	Handle   Name = "T-Handle"
	Amb      Name = "T-Amb"

	Forall Name = "T-Forall"
	Array  Name = "T-Array"
	Set    Name = "T-Set"
	For    Name = "T-For"
	While  Name = "T-While"
	Lazy   Name = "T-Lazy"
	Format Name = "T-Format"
	Label  Name = "T-Label"
	Open   Name = "T-Open"
	Coerce Name = "T-Coerce"
)

// The rules of unification.
const (
	UniVar      Name = "Uni-Var"      // α ~ α
	UniVarLeft  Name = "Uni-VarLeft"  // α ~ τ
	UniVarRight Name = "Uni-VarRight" // τ ~ α
	UniConst    Name = "Uni-Const"    // c ~ c
	UniCon      Name = "Uni-Con"      // c τ… ~ c τ′…
	UniArrow    Name = "Uni-Arrow"    // τ₁ -> τ₂ ~ τ₁′ -> τ₂′
	UniRow      Name = "Uni-Row"      // <A | e> ~ <B | f>
	None        Name = ""
)
