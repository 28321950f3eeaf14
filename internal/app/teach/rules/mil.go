package rules

import "slices"

// This file states the rules of MIL, under the names that start the errors of its
// checker. The checker infers nothing, so they have no constraints.

// MILLegend explains the signs in the rules of OfMIL.
const MILLegend = "T, U and R are types, and M and N are monads. T ≤ U says that a T is compatible with a U, and may stand for one. " +
	"M ≤ N says that M is a prefix of N, or with `layers` a subset, and max(M, N) is the one that includes the other. " +
	"T-PureLet, T-Handle, Effect and those from Layers on need `layers`."

// OfMIL returns the rules of MIL.
func OfMIL() []Rule { return slices.Concat(milExpressions, milPrograms, milWhole) }

// FindInMIL is Find for MIL. It also knows T-Bind by its name in the thesis.
func FindInMIL(name string) (Rule, bool) {
	if _, isBind := find(name, []Rule{{Name: "T-Let"}}); isBind {
		name = "T-Bind"
	}
	return find(name, OfMIL())
}

var milExpressions = []Rule{
	rule("T-Var", "x : T ∈ Γ ⟹ Γ ⊢ x : T",
		"A name has the type with which it was declared."),
	rule("T-Abs", `x ∉ Γ    Γ, x : T ⊢ e : U ⟹ Γ ⊢ \(x : T) -> e : T -> U`,
		"A function declares the type of its parameter, whose name must be new.",
		"At the prompt, it may be a name of an earlier input."),
	rule("T-App", "Γ ⊢ e₁ : T -> U    Γ ⊢ e₂ : T′    T′ ≤ T ⟹ Γ ⊢ e₁ e₂ : U",
		"An argument must be compatible with the parameter.",
		"So a computation may have fewer effects than are wanted, and a tuple more parts."),
	rule("T-TAbs", `A ∉ Γ    Γ, A ⊢ e : T ⟹ Γ ⊢ /\A . e : forall A . T`,
		"A term is polymorphic where it says so.",
		"Lowering writes one of these for each variable that Poly generalises."),
	rule("T-TApp", "Γ ⊢ e : forall A . T ⟹ Γ ⊢ e [U] : T[A := U]",
		"A polymorphic term is given its type as an argument.",
		"U must be a monad exactly if A is a monad variable."),
	rule("T-Constr", "type D Ā = … | C T₁ … Tₙ ⟹ Γ ⊢ C : forall Ā . T₁ -> … -> Tₙ -> D Ā",
		"A constructor is a function of its type's parameters, and then of its fields."),
	rule("T-Tuple", "Γ ⊢ eᵢ : Tᵢ ⟹ Γ ⊢ {e₁, …, eₙ} : {T₁, …, Tₙ}",
		"A tuple has the types of its parts."),
	rule("T-Return", "isMonad(M)    Γ ⊢ e : T ⟹ Γ ⊢ return [M] e : M T",
		"A value becomes a computation that has no effect but to give that value."),
	rule("T-Bind", "x ∉ Γ    Γ ⊢ e₁ : M T    Γ, x : T ⊢ e₂ : N U ⟹ Γ ⊢ let (x : T) <- e₁ in e₂ : max(M, N) U",
		"A bind runs one computation and then another, and one of their monads must include the other.",
		"The thesis calls this rule T-Let. With `layers`, e₁ may have the type forall A . M T, and x then has forall A . T; see T-Gen."),
	rule("T-Lift", "Γ ⊢ e : M′ T    M′ ≤ M    M is a suffix of N ⟹ Γ ⊢ lift [M => N] e : N T",
		"A lift puts more layers on top of a computation's monad.",
		"So IO lifts to State ::: IO. With `layers` a stack is a set, and M need only be a subset of N."),
	rule("T-LetRec", "xᵢ ∉ Γ    Γ, x̄ : T̄ ⊢ eᵢ : Tᵢ    Γ, x̄ : T̄ ⊢ e : U ⟹ Γ ⊢ let rec (xᵢ : Tᵢ) <- eᵢ in e : U",
		"Each member of a recursive group has exactly its declared type, and sees all the members."),
	rule("T-Case", "Γ ⊢ e : T    pᵢ : T ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : Uᵢ    Uᵢ ≤ Uₖ ⟹ Γ ⊢ case e of | pᵢ => eᵢ end : Uₖ",
		"A case has the type of the alternative with which all the others are compatible.",
		"p : T ⊣ Δ says that the pattern p matches a T and binds the new names in Δ."),
	rule("T-Catch", "Γ ⊢ e : M T    Γ ⊢ h : E -> N T    Error E ∈ max(M, N) ⟹ Γ ⊢ catch_error [E] [T] e h : max(M, N) T",
		"A catch works in any monad that has its layer of errors."),
	rule("T-PureLet", "x ∉ Γ    Γ ⊢ e₁ : T    Γ, x : T ⊢ e₂ : U ⟹ Γ ⊢ let (x : T) = e₁ in e₂ : U",
		"A pure let names a value, and runs nothing."),
	rule("T-Handle", "Γ ⊢ e : (op ::: M) T    Γ, x : T ⊢ e₀ : M R    op : A => B    Γ, y : A, k : B -> M R ⊢ e₁ : M R ⟹ Γ ⊢ handle [M] e with | return x => e₀ | op y k => e₁ end : M R",
		"A handler removes the layers of its operations, and each clause is a computation in the monad that is left.",
		"Each of x, y and k is written with its type. Without a return clause, R is T."),
}

var milPrograms = []Rule{
	rule("FunDef", "Γ, x : T ⊢ e : T′    T′ ≤ T ⟹ Γ ⊢ x : T = e;",
		"The body of a definition must be compatible with its declared type.",
		"Γ holds all the definitions of the file or the input, which must have different names."),
	rule("TypeDef", "D, Cᵢ ∉ Γ    Γ, D, Ā ⊢ T̄ᵢ :: * ⟹ Γ ⊢ type D Ā = C₁ T̄₁ | … | Cₙ T̄ₙ;",
		"A type and its constructors have new names, and each field is a type of values."),
	rule("Effect", "op ∉ Γ    Γ, Ā ⊢ T, U :: * ⟹ Γ ⊢ effect op : forall Ā . T => U;",
		"An operation is a function of the type T -> op U, and a layer of the same name."),
	rule("Kinds", "Γ ⊢ M :: * => *    Γ ⊢ T :: * ⟹ Γ ⊢ M T :: *",
		"A type of values has the kind *, and a monad the kind * => *.",
		"Every name in a type must be in scope, and have all its arguments."),
	rule("isMonad", "M is one layer    isMonad(N) ⟹ isMonad(M ::: N)",
		"A stack is one layer on top of a monad.",
		"Each layer is a monad alone: Id, State, IO, Error E, and with `layers` some more."),
	rule("Program", "main : T ∈ Γ ⟹ the program can run",
		"A file that is run needs a main. One that is checked, or loaded under `:set mil`, need only define something."),
	rule("Layers", "L̄ is an order of Error, Cont, State and NonDet ⟹ layers L̄;",
		"This turns on the extensions, and gives one order to every stack.",
		"The one layer of errors that can then be written is Error Exn."),
}

// milWhole has the rules that follow each type argument through a whole program.
var milWhole = []Rule{
	rule("T-Gen", `e stores no A, or T is covariant in A, or x has one instance ⟹ (x : forall A . T) <- /\A . e`,
		"A generalising bind runs once for all types, so it must not make one cell that has them all."),
	rule("T-Promise", "p = new_promise [T] s ⟹ keep_promise [T] p v",
		"Only a promise can be kept, and at its own type.",
		"If that type has variables, only one call may keep it, in the same function."),
	rule("T-Global", "each use of the name s has the type T ⟹ global_ref [T] s v",
		"One name gives one cell, so it must always come with one type."),
	rule("T-Compare", "no wider tuple stands for one in T ⟹ equal [T] a b",
		"A comparison must not reach the parts of a tuple that its type hides.",
		"It is also enough that one side is written out at its width."),
	rule("T-Any", "e throws only Exn, or h ignores its argument ⟹ try [T] [Any] e h",
		"Any absorbs the Error Unit of div_int, which a handler must not take for an Exn."),
}
