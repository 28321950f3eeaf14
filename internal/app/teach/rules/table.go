package rules

import "strings"

// rule reads a statement written as "premise    premise ⟹ conclusion".
func rule(name, statement, gist string, note ...string) Rule {
	above, below, _ := strings.Cut(statement, "⟹ ")
	r := Rule{Name: name, Conclusion: below, Gist: gist, Note: strings.Join(note, " ")}
	if above != "" {
		r.Premises = strings.Split(strings.TrimSpace(above), "    ")
	}
	return r
}

var core = []Rule{
	rule("T-Var", "x : σ ∈ Γ ⟹ Γ ⊢ x : σ",
		"A name has the type that the context gives it.",
		"Constructors are names too. A derivation lists only the local part of Γ."),
	rule("T-Lam", `Γ, x : α ⊢ e : τ ⟹ Γ ⊢ \x -> e : α -> τ`,
		"A function takes the type of its parameter to the type of its body.",
		"The parameter has one type, never a scheme. It may be a pattern, which adds all its names to Γ.",
		"A label goes on the arrow, and a default value is one more premise."),
	rule("T-App", "Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    τ₁ ~ τ₂ -> α ⟹ Γ ⊢ e₁ e₂ : α",
		"What is applied must be a function that accepts the argument."),
	rule("T-Let", "Γ ⊢ e₁ : σ    Γ, x : σ ⊢ e₂ : τ ⟹ Γ ⊢ let x = e₁ in e₂ : τ",
		"A name bound by let keeps the scheme of its definition.",
		"Each name of a pattern, or of a recursive group, takes its own part of σ."),
	rule("T-Gen", "Γ ⊢ e : τ    ᾱ not free in Γ ⟹ Γ ⊢ e : ∀ᾱ. τ",
		"A variable that the context does not mention can stand for any type.",
		"Inference applies it to the definition in each let.",
		"Unless e is a value, a variable that has reached a mutable place or a continuation stays as it is."),
	rule("T-Inst", "Γ ⊢ e : ∀ᾱ. τ ⟹ Γ ⊢ e : τ[ᾱ := β̄]",
		"Each use of a polymorphic name gets fresh copies of the quantified variables."),
	rule("T-Rec", "Γ, f : α ⊢ e : τ    α ~ τ ⟹ Γ ⊢ rec f = e : α",
		"Inside its own definition a name has one type, which is the type of that definition.",
		"So f has left Γ before T-Gen applies. A group joined by `and` has a premise for each member, and the tuple of their types.",
		"Inference starts α with an arrow for each parameter. A recursive use may have more effects than f has.",
		"If e is annotated with a forall, f has that scheme from the start, so it can call itself at other types."),
	rule("T-BinOp", "Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    Γ ⊢ ⊕ : τ    τ₁ -> τ₂ -> α ~ τ ⟹ Γ ⊢ e₁ ⊕ e₂ : α",
		"The operator must accept its operands.",
		"τ is an instance of the operator's scheme."),
	rule("T-If", "Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    Γ ⊢ e₃ : τ₃    τ₁ ~ Bool    τ₂ ~ τ₃ ⟹ Γ ⊢ if e₁ then e₂ else e₃ : τ₂",
		"The condition must be a Boolean, and the branches must agree.",
		"A missing else is ()."),
}

func literal(name, term, typ string) Rule {
	return rule("T-"+name, "⟹ Γ ⊢ "+term+" : "+typ, "A literal has the type of its kind, in any context.")
}

// The first few literals belong to the core language.
const coreLiterals = 3

var literals = []Rule{
	literal("Int", "n", "Int"), literal("True", "True", "Bool"), literal("False", "False", "Bool"),
	literal("Unit", "()", "Unit"), literal("Float", "n.n", "Float"), literal("Char", "'c'", "Char"), literal("String", `"s"`, "String"),
}

var data = []Rule{
	rule("T-Tuple", "Γ ⊢ eᵢ : τᵢ ⟹ Γ ⊢ (e₁, …, eₙ) : (τ₁, …, τₙ)",
		"A tuple has the types of its parts."),
	rule("T-List", "Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁ ⟹ Γ ⊢ [e₁, …, eₙ] : List τ₁",
		"The elements of a list have one type.",
		"For the empty list that is a fresh variable."),
	rule("T-Match", "Γ ⊢ e : τ    pᵢ : τ ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁ ⟹ Γ ⊢ match e with pᵢ -> eᵢ : τ₁",
		"The patterns must fit the value, and the cases must agree.",
		"A guard is one more premise, and a Boolean. The pattern of an `exception` case matches exceptions."),
	rule("T-Function", "pᵢ : α ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁ ⟹ Γ ⊢ function pᵢ -> eᵢ : α -> τ₁",
		"The patterns must agree with each other, and so must the cases.",
		"It is T-Lam over T-Match."),
	rule("T-Pat", "K : Tᵢ -> T    pᵢ : τᵢ ⊣ Δᵢ    τᵢ ~ Tᵢ ⟹ K p₁ … pₙ : T ⊣ Δ₁, …, Δₙ",
		"Each part of a pattern must fit its place.",
		"Patterns are typed like the expressions that they resemble, and a name gets a fresh variable. A derivation draws only the conclusion of this rule."),
	rule("T-Record", "R has the fields xᵢ : Tᵢ    Γ ⊢ eᵢ : τᵢ    τᵢ ~ Tᵢ ⟹ Γ ⊢ {x₁ = e₁; …; xₙ = eₙ} : R",
		"Each value must fit its field.",
		"After `with`, the fields that are not given keep their types."),
	rule("T-Field", "R has the field x : T    Γ ⊢ e : τ    τ ~ R ⟹ Γ ⊢ e.x : T",
		"A field is taken from a record that has it."),
}

var others = []Rule{
	rule("T-Annot", "Γ ⊢ e : τ    τ ~ T ⟹ Γ ⊢ (e : T) : τ",
		"A term must fit its annotation.",
		"A variable in T stands for a type that is to be inferred."),
	rule("T-Forall", "Γ ⊢ e : τ    τ ~ T    ᾱ rigid, and not free in Γ ⟹ Γ ⊢ (e : forall ᾱ. T) : T",
		"The variables of a forall are rigid: nothing may solve them while it is checked.",
		"Afterwards they are ordinary variables, which a derivation may rename. `fun (type a) -> e` makes a rigid in the same way."),
	rule("T-Coerce", "Γ ⊢ e : τ    τ, with its private types expanded, ~ T ⟹ Γ ⊢ (e :> T) : T",
		"A private abbreviation may be taken for the type that it stands for."),
	rule("T-Label", "Γ ⊢ f : l₁:τ₁ -> … -> lₙ:τₙ -> τ    Γ ⊢ eᵢ : τᵢ′    τᵢ′ ~ τᵢ ⟹ Γ ⊢ f ~l₁:e₁ … ~lₙ:eₙ : τ",
		"Arguments go to the parameters with their labels, in any order.",
		"The premises follow the parameters, and each call is a T-App. An optional parameter that is left out gets None; any other stays in the result."),
	rule("T-Format", "the directives of s take τ₁, …, τₙ ⟹ Γ ⊢ s : format (τ₁ -> … -> τₙ -> α) β α",
		"Where a format is expected, a string has the type that its directives spell.",
		"The type format abbreviates Format6, whose other three parameters are fresh too."),
	rule("T-Open", "Γ ⊢ item ⊣ Δ    Γ, Δ ⊢ e : τ ⟹ Γ ⊢ let item in e : τ",
		"A local open, module or exception adds its names for the body.",
		"A derivation draws the definitions of a local module, and does not list Δ."),
	rule("T-Hole", "⟹ Γ ⊢ _ : α",
		"A hole has whatever type its place needs."),
}

var mutation = []Rule{
	rule("T-Array", "Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁ ⟹ Γ ⊢ [|e₁, …, eₙ|] : Array τ₁",
		"The elements of an array have one type.",
		"Unless it is empty, it has the effect State."),
	rule("T-Set", "R has the mutable field x : T    Γ ⊢ e₁ : R    Γ ⊢ e₂ : T ⟹ Γ ⊢ e₁.x <- e₂ : Unit",
		"What is stored must fit its place.",
		"It has the effect State. `a.(i) <- e` is typed as a call of Array.set, with a premise for each operand."),
	rule("T-For", "Γ ⊢ e₁ : Int    Γ ⊢ e₂ : Int    Γ, i : Int ⊢ e : τ ⟹ Γ ⊢ for i = e₁ to e₂ do e done : Unit",
		"The bounds and the index are integers, and the body's result is dropped."),
	rule("T-While", "Γ ⊢ e₁ : Bool    Γ ⊢ e₂ : τ ⟹ Γ ⊢ while e₁ do e₂ done : Unit",
		"The condition must be a Boolean, and the body's result is dropped."),
	rule("T-Lazy", "Γ ⊢ e : τ ⟹ Γ ⊢ lazy e : Lazy τ",
		"A lazy value remembers the type of what it puts off.",
		"The effects of e happen where it is forced."),
}

var control = []Rule{
	rule("T-Seq", "Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂ ⟹ Γ ⊢ e₁; e₂ : τ₂",
		"The first result is dropped, whatever its type."),
	rule("T-Assert", "Γ ⊢ e : τ    τ ~ Bool ⟹ Γ ⊢ assert e : Unit",
		"What is asserted must be a Boolean.",
		"It has the effect Error. `assert false` never returns, so it has any type."),
	rule("T-Try", "Γ ⊢ e : τ    pᵢ : Exn ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ    τᵢ ~ τ ⟹ Γ ⊢ try e with pᵢ -> eᵢ : τ",
		"The body and its handlers must agree.",
		"The effect Error goes if the cases catch everything."),
	rule("T-Amb", "Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁ ⟹ Γ ⊢ amb [e₁, …, eₙ] : τ₁",
		"The choices have one type.",
		"It has the effect NonDet."),
	rule("T-Handle", "Γ ⊢ e : τ    Γ, x : τ ⊢ e₀ : R    opᵢ : Aᵢ => Bᵢ    Γ, x : Aᵢ, k : Bᵢ -> R ⊢ eᵢ : R ⟹ Γ ⊢ handle e with { return x -> e₀ | opᵢ x k -> eᵢ } : R",
		"The clauses must fit their operations, and agree.",
		"Without a return clause, R is τ. Inside a clause, the variables of the operation's type are new types that cannot leave it."),
}

var unification = []Rule{
	rule("Uni-Var", "⟹ α ~ α : []",
		"A variable already equals itself."),
	rule("Uni-Const", "⟹ C ~ C : []",
		"A type already equals itself."),
	rule("Uni-VarLeft", "α not in τ ⟹ α ~ τ : [α := τ]",
		"A variable becomes the other side, unless it occurs there.",
		"That is the occurs check."),
	rule("Uni-VarRight", "α not in τ ⟹ τ ~ α : [α := τ]",
		"A variable becomes the other side, unless it occurs there.",
		"That is the occurs check."),
	rule("Uni-Arrow", "τ₁ ~ τ₁′ : θ₁    θ₁τ₂ ~ θ₁τ₂′ : θ₂ ⟹ τ₁ -> τ₂ ~ τ₁′ -> τ₂′ : θ₂θ₁",
		"Two functions are unified by their parameters, then by their results."),
	rule("Uni-Con", "τᵢ ~ τᵢ′ : θᵢ, in turn ⟹ C τ₁ … τₙ ~ C τ₁′ … τₙ′ : θₙ…θ₁",
		"Two uses of one type constructor are unified by their arguments.",
		"Tuples of one length count as such."),
	rule("Uni-Row", "⟹ <A | ρ₁> ~ <B | ρ₂> : [ρ₁ := <B − A | ρ>, ρ₂ := <A − B | ρ>]",
		"Each row of effects gains what only the other has, so this never fails."),
}
