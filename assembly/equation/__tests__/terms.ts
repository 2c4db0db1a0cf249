// Short ways for the specs to state formulas, grids and equations.
import { random } from "../../__tests__/naive";
import { Field } from "../../fields/field";
import { Formula } from "../../formula/formula";
import { Op } from "../../formula/operations";
import { Axis } from "../../grid/axis";
import { Matrix } from "../../linalg/matrix";
import { Tensor } from "../../linalg/tensor";
import { LinearPart } from "../linear/linear-part";
import { Riesz } from "../linear/riesz";
import { Place } from "../terms/place";
import { Term } from "../terms/term";

const VARIABLES = ["x", "y", "z", "t", "u", "Du"];
const NAMES = "+ - * / ^ < neg conj abs exp sin cos floor".split(" ");
// prettier-ignore
const OPERATIONS: Op[] = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.Power, Op.Less,
  Op.Negate, Op.Conj, Op.Abs, Op.Exp, Op.Sin, Op.Cos, Op.Floor];

/** A formula in postfix order: "x 2 ^ i *" is i x². */
export function postfix(text: string): Formula {
  const words = text.split(" ");
  const formula = new Formula(words.length);
  for (let k = 0; k < words.length; k++) {
    const word = words[k];
    if (VARIABLES.includes(word)) formula.set(k, Op.Variable, VARIABLES.indexOf(word));
    else if (NAMES.includes(word)) formula.set(k, OPERATIONS[NAMES.indexOf(word)], 0);
    else if (word == "i") formula.set(k, Op.Imaginary, 1);
    else formula.set(k, Op.Number, parseFloat(word));
    assert(!isNaN(formula.immediate(k)), word);
  }
  assert(formula.link(), text);
  return formula;
}

export function termOn(axes: StaticArray<Axis>, text: string, place: Place = new Place()): Term {
  return new Term(postfix(text), axes, 1, place);
}

export function linearOn(
  axes: StaticArray<Axis>,
  order: f64,
  nu: f64,
  eta: f64,
  isIsotropic: bool = false,
): LinearPart {
  const terms = new StaticArray<Riesz>(axes.length);
  for (let axis = 0; axis < axes.length; axis++) terms[axis] = new Riesz(axes[axis], order, 2, nu, eta);
  return new LinearPart(terms, isIsotropic);
}

/** A real function of the coordinate, as a column. */
export function along(axis: Axis, f: (x: f64) => f64): Matrix {
  const column = Matrix.create(axis.size, 1);
  for (let i = 0; i < axis.size; i++) column.set(i, 0, f(axis.coordinate(i)), 0);
  return column;
}

/** The product of two columns, in factors. */
export function outer(x: Matrix, y: Matrix): Field {
  return new Field(new Tensor([1, 1], Matrix.identity(1, 1)), [x, y]).copy().orthonormalize();
}

export function randomFactors(rows: i32, cols: i32, rank: i32): Field {
  const core = new Tensor([rank, rank], random.matrix(rank, rank));
  return new Field(core, [random.matrix(rows, rank), random.matrix(cols, rank)]).orthonormalize();
}
