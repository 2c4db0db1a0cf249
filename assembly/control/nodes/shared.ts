import { Model } from "../../equation/model";
import { SeriesCache } from "../../equation/series-cache";
import { Axis } from "../../grid/axis";
import { Shape } from "../../linalg/tensor";
import { Problem } from "../problem";
import { Growth } from "./growth";
import { InitialValues } from "./initial-values";
import { Survey } from "./survey";

/** What all levels of one solve share. */
@final
export class Shared {
  readonly initial: InitialValues;
  readonly growth: Growth;
  readonly survey: Survey;
  readonly series: SeriesCache;

  constructor(
    readonly model: Model,
    readonly tolerance: f64,
  ) {
    const stated = new StaticArray<Axis>(model.domain.length);
    for (let axis = 0; axis < stated.length; axis++) stated[axis] = model.domain[axis];
    const initial = new InitialValues(stated);
    this.initial = initial;
    const survey = new Survey(model, initial, tolerance);
    this.survey = survey;
    this.growth = new Growth(survey);
    this.series = new SeriesCache(model);
  }

  problemOn(nodes: Shape): Problem {
    return new Problem(this.model.onNodes(nodes), this.model.duration, 0, 0, 0, this.tolerance);
  }
}
