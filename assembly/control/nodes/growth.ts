// From the errors in space so far to how many nodes are tried next, and whether that is worth it. Nothing here sees a field.
import { Archive } from "../../runtime/archive";
import { Survey } from "./survey";

const LEAST_FACTOR: f64 = 1.25;
const LARGEST_FACTOR: f64 = 2.5;
/** Where nothing can be predicted. */
const PLAIN_FACTOR: f64 = 2;
const NO_DIGIT: f64 = 0.1;
/** New nodes aim this far below the goal, as falling short costs another solve. */
const AIM: f64 = 0.1;
/** An error that falls more slowly than this power of the nodes is taken to go on so. A faster one falls exponentially. */
const ALGEBRAIC_ORDER: f64 = 6;
/** In flops, at a few billion a second: what a solve on more nodes may cost after none, one and more that did too little. */
const WORTH: f64[] = [5e11, 6e10, 1.5e10];
/** The same for a solution that has outgrown its nodes. It may be collapsing. */
const WORTH_UNMEASURED: f64 = 2e11;


@final
export class Growth {
  /** The error before nodes were last added, or 0; and the factor by which they were. */
  private lastError: f64 = 0;
  private lastFactor: f64 = 1;
  /** How often in a row more nodes have done too little. */
  private slowLevels: i32 = 0;

  /** An error that has fallen faster than the `survey` allows has done so by chance. */
  constructor(private readonly survey: Survey) {}

  clear(): void {
    this.lastError = this.slowLevels = 0;
  }

  /** Whether the last nodes have not even halved an `error` that is left. */
  hasStalled(error: f64): bool {
    return this.lastError > 0 && 2 * error > this.lastError;
  }

  private order(error: f64): f64 {
    if (this.lastError == 0) return Infinity;
    return min(max(Math.log(this.lastError / error) / Math.log(this.lastFactor), 0), this.survey.bestOrder);
  }

  /** At this rate, not even `room` times the nodes would reach the goal. */
  private isSlow(error: f64, goal: f64, room: f64): bool {
    return error > 0 && error * Math.pow(room, -this.order(error)) > goal;
  }

  /** An `error` of 0 has not been measured: the solution has plainly outgrown the nodes. */
  factor(error: f64, goal: f64, room: f64): f64 {
    if (error == 0 || error > NO_DIGIT || this.isSlow(error, goal, room)) return PLAIN_FACTOR;
    const order = this.order(error);
    const factor =
      order < ALGEBRAIC_ORDER ? Math.pow((4 * error) / goal, 1 / order) : Math.log(AIM * goal) / Math.log(error);
    return min(max(factor, LEAST_FACTOR), LARGEST_FACTOR);
  }

  /** The flops that the next solve may cost. */
  worth(error: f64, goal: f64, room: f64): f64 {
    const worth = WORTH[this.isSlow(error, goal, room) ? min(this.slowLevels + 1, 2) : 0];
    return error == 0 || error > NO_DIGIT ? min(worth, WORTH_UNMEASURED) : worth;
  }

  beforeAddingNodes(error: f64, goal: f64, room: f64): void {
    const factor = min(this.factor(error, goal, room), room);
    this.slowLevels = this.isSlow(error, goal, room) ? min(this.slowLevels + 1, 2) : 0;
    this.lastError = error;
    this.lastFactor = factor;
  }

  transfer(archive: Archive): void {
    this.lastError = archive.number(this.lastError);
    this.lastFactor = archive.number(this.lastFactor);
    this.slowLevels = archive.integer(this.slowLevels, 0, 2);
  }
}
