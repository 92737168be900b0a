/-
Gives raw declarations to Lean's kernel, past the elaborator. Each line of the standard input is a program, which is
checked in an empty environment. `wire.rs` writes those lines, and says what their words mean.
-/
import Lean.AddDecl
open Lean

structure State where
  names : Array Name := #[]
  levels : Array Level := #[.zero]
  terms : Array Expr := #[]
  kernel : Kernel.Environment
  /-- Whether the program has ended, and its equations have begun. -/
  inEquations := false
  /-- How many declarations the kernel has accepted. -/
  declared := 0

/-- A list of numbers, with commas between them. -/
def listOf [Inhabited α] (table : Array α) (word : String) : List α :=
  if word == "-" then [] else (word.splitOn ",").map fun number => table[number.toNat!]!

def complaint : Kernel.Exception → String
  | .unknownConstant _ name => s!"scope unknown constant {name}"
  | .alreadyDeclared _ name => s!"scope already declared {name}"
  | .declHasMVars .. | .declHasFVars .. => "scope free variables"
  | .declTypeMismatch .. => "type declaration type mismatch"
  | .funExpected .. => "type function expected"
  | .typeExpected .. => "type type expected"
  | .letTypeMismatch .. => "type let type mismatch"
  | .exprTypeMismatch .. => "type type mismatch"
  | .appTypeMismatch .. => "type application type mismatch"
  | .invalidProj .. => "projection invalid projection"
  | .thmTypeIsNotProp .. => "theorem the type of a theorem is not a proposition"
  | .other message => "declaration " ++ message.replace "\n" " "
  | .deepRecursion => "deep-recursion"
  | _ => "out-of-resources"

def State.declare (s : State) (declaration : Declaration) : Except String State :=
  match s.kernel.addDeclCore 0 512 declaration none with
  | .ok kernel => .ok { s with kernel, declared := s.declared + 1 }
  | .error error =>
    .error s!"{if s.inEquations then "equation " else ""}{complaint error}, in declaration {s.declared + 1}"

def definition (kind : String) (header : ConstantVal) (value : Expr) (height : Nat) : Declaration :=
  let hinted hints := Declaration.defnDecl { header with value, hints, safety := .safe }
  match kind with
  | "def" => hinted (.regular height.toUInt32)
  | "abbrev" => hinted .abbrev
  | "irreducible" => hinted .opaque
  | "theorem" => .thmDecl { header with value }
  | _ => .opaqueDecl { header with value, isUnsafe := false }

/-- The datatypes of a block, and the words after them. -/
partial def datatypes (s : State) : List String → List InductiveType × List String
  | "data" :: name :: type :: names :: types :: rest =>
    let ctors := List.zipWith (fun name type => { name, type }) (listOf s.names names) (listOf s.terms types)
    let (others, rest) := datatypes s rest
    ({ name := s.names[name.toNat!]!, type := s.terms[type.toNat!]!, ctors } :: others, rest)
  | rest => ([], rest)

/-- The counts and flags that the kernel has derived for a constant of a block, and the right sides of its rules. -/
def facts : ConstantInfo → List Nat × List Expr
  | .inductInfo it => ([it.numParams, it.numIndices, it.numNested, it.isRec.toNat, it.isReflexive.toNat], [])
  | .ctorInfo it => ([it.numParams, it.cidx, it.numFields], [])
  | .recInfo it =>
    let counts := [it.numParams, it.numIndices, it.numMotives, it.numMinors, it.k.toNat]
    (counts ++ it.rules.map RecursorRule.nfields, it.rules.map RecursorRule.rhs)
  | _ => ([], [])

def State.hasDerived (s : State) (name : Name) (levels : List Name) (counts : List Nat) (terms : List Expr) : Bool :=
  (s.kernel.find? name).any fun it =>
    it.levelParams == levels && (facts it).1 == counts && it.type :: (facts it).2 == terms

partial def run (s : State) : List String → Except String Unit
  | "a" :: f :: a :: rest => run { s with terms := s.terms.push (.app s.terms[f.toNat!]! s.terms[a.toNat!]!) } rest
  | "p" :: d :: b :: rest =>
    run { s with terms := s.terms.push (.forallE `x s.terms[d.toNat!]! s.terms[b.toNat!]! .default) } rest
  | "l" :: d :: b :: rest =>
    run { s with terms := s.terms.push (.lam `x s.terms[d.toNat!]! s.terms[b.toNat!]! .default) } rest
  | "n" :: name :: rest => run { s with names := s.names.push name.toName } rest
  | "c" :: name :: levels :: rest =>
    run { s with terms := s.terms.push (.const s.names[name.toNat!]! (listOf s.levels levels)) } rest
  | "v" :: index :: rest => run { s with terms := s.terms.push (.bvar index.toNat!) } rest
  | "s" :: level :: rest => run { s with terms := s.terms.push (.sort s.levels[level.toNat!]!) } rest
  | "+" :: level :: rest => run { s with levels := s.levels.push (.succ s.levels[level.toNat!]!) } rest
  | "u" :: name :: rest => run { s with levels := s.levels.push (.param s.names[name.toNat!]!) } rest
  | "max" :: a :: b :: rest =>
    run { s with levels := s.levels.push (.max s.levels[a.toNat!]! s.levels[b.toNat!]!) } rest
  | "imax" :: a :: b :: rest =>
    run { s with levels := s.levels.push (.imax s.levels[a.toNat!]! s.levels[b.toNat!]!) } rest
  | "let" :: t :: v :: b :: rest =>
    let term := .letE `x s.terms[t.toNat!]! s.terms[v.toNat!]! s.terms[b.toNat!]! false
    run { s with terms := s.terms.push term } rest
  | "proj" :: name :: field :: value :: rest =>
    run { s with terms := s.terms.push (.proj s.names[name.toNat!]! field.toNat! s.terms[value.toNat!]!) } rest
  | "block" :: levels :: parameters :: rest => do
    let (types, rest) := datatypes s rest
    run (← s.declare (.inductDecl (listOf s.names levels) parameters.toNat! types false)) rest
  | "equations" :: rest => run { s with inEquations := true } rest
  | "derived" :: name :: levels :: counts :: terms :: rest =>
    let name := s.names[name.toNat!]!
    if s.hasDerived name (listOf s.names levels) ((counts.splitOn ",").map String.toNat!) (listOf s.terms terms)
    then run s rest else .error s!"derived {name}"
  | "define" :: kind :: name :: levels :: type :: value :: height :: rest => do
    let header := { name := s.names[name.toNat!]!, levelParams := listOf s.names levels, type := s.terms[type.toNat!]! }
    run (← s.declare (definition kind header s.terms[value.toNat!]! height.toNat!)) rest
  | "" :: rest | "\n" :: rest => run s rest
  | [] => .ok ()
  | word :: _ => .error s!"unreadable {word}"

def main : IO Unit := do
  let kernel := (← mkEmptyEnvironment).toKernelEnv
  let (input, output) := (← IO.getStdin, ← IO.getStdout)
  repeat
    let line ← input.getLine
    if line.isEmpty then break
    match run { kernel } (line.splitOn " ") with
    | .ok () => output.putStrLn "verdict accepted"
    | .error complaint => output.putStrLn s!"verdict {complaint}"
    output.flush
