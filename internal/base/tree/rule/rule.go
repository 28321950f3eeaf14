// Package rule names the rules of typing and of unification. The inferencer
// says by these names what it is doing, and `:rules` shows what each means.
package rule

// A Name is the name of a rule.
type Name string

// The typing rules of the core language, which are in infer/internal/hm.
const (
	Var   Name = "T-Var"
	Inst  Name = "T-Inst"
	Lam   Name = "T-Lam"
	App   Name = "T-App"
	BinOp Name = "T-BinOp"
	Let   Name = "T-Let"
	Gen   Name = "T-Gen"
	Rec   Name = "T-Rec"
	If    Name = "T-If"
	Seq   Name = "T-Seq"
	Tuple Name = "T-Tuple"
	List  Name = "T-List"

	Unit   Name = "T-Unit"
	True   Name = "T-True"
	False  Name = "T-False"
	Int    Name = "T-Int"
	Float  Name = "T-Float"
	Char   Name = "T-Char"
	String Name = "T-String"
)

// The typing rules of the rest of the language.
const (
	Match    Name = "T-Match"
	Function Name = "T-Function"
	Pat      Name = "T-Pat"
	Record   Name = "T-Record"
	Field    Name = "T-Field"
	Set      Name = "T-Set"
	Array    Name = "T-Array"
	For      Name = "T-For"
	While    Name = "T-While"
	Assert   Name = "T-Assert"
	Try      Name = "T-Try"
	Handle   Name = "T-Handle"
	Amb      Name = "T-Amb"
	Annot    Name = "T-Annot"
	Forall   Name = "T-Forall"
	Hole     Name = "T-Hole"
	Lazy     Name = "T-Lazy"
	Format   Name = "T-Format"
	Label    Name = "T-Label"
	Coerce   Name = "T-Coerce"
	Open     Name = "T-Open"
)

// The rules of unification. None says that no rule applies.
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
