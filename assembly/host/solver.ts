import { Control } from "../control/control";
import { FoundNodes } from "../control/nodes/found-nodes";
import { shapeOf } from "../equation/terms/term";
import { Field } from "../fields/field";
import { Subgrid } from "../fields/subgrid";
import { Archive, Pass, PREAMBLE, STATE_FORMAT } from "../runtime/archive";
import { Arena, currentArena, mark, release } from "../runtime/arena";
import { Status } from "../runtime/status";
import { hasRoom } from "./fields";
import { Held } from "./handles";
import { holdsArray, readFibres } from "./memory";
import { createControl } from "./methods";
import { Tag } from "./records";
import { Sampling } from "./sampling";
import { Settings } from "./settings";

/** Saved states hold the numbers of `Resting` to `Failed`. */
const enum Stage {
  Empty,
  Sampling,
  /** The state can be read. */
  Resting,
  /** On the way to a target. */
  Moving,
  /** The state is the last sound one, and there is no going on. */
  Failed,
  /** It has read part of a damaged state, or has a formula that is not finite. It cannot start. */
  Spoiled,
}

/** The driver: it takes any control from its initial values to each time that the host asks for. */
export class Solver extends Held {
  readonly control: Control;
  /** Of the last integral of a formula, as a share of its bound. */
  integralError: f64 = 0;
  private readonly identity: StaticArray<f64>;
  private readonly sampling: Sampling;
  private stage: Stage = Stage.Empty;
  private target: f64 = 0;
  /** Of a state that is being loaded in parts: its format, its length, that of its head, and the doubles that have come. */
  private stateFormat: i32 = 0;
  private stateLength: f64 = 0;
  private headLength: f64 = 0;
  private loaded: f64 = 0;

  private constructor(arena: Arena, settings: Settings) {
    super(arena);
    const control = settings.findsNodes
      ? <Control>FoundNodes.create(settings.model(), settings.records.number(Tag.Tolerance))
      : createControl(settings.method, settings.problem());
    this.control = control;
    this.sampling = new Sampling(control.initialForm(), control.state, control.equation.shape);
    this.identity = settings.records.identity();
  }

  static create(settings: Settings): Solver {
    const arena = Arena.create();
    const outer = arena.enter();
    const solver = new Solver(arena, settings);
    arena.trim();
    outer.enter();
    return solver;
  }

  field(): Field | null {
    return this.started && this.stage != Stage.Moving ? this.control.state.field : null;
  }

  /** Null unless it finds its own nodes. */
  get foundNodes(): FoundNodes | null {
    return this.control instanceof FoundNodes ? (this.control as FoundNodes) : null;
  }

  destroy(): void {
    this.control.dispose();
    super.destroy();
  }

  get started(): bool {
    return this.stage >= Stage.Resting && this.stage != Stage.Spoiled && this.loaded == this.stateLength;
  }

  beginSampling(everyPoint: bool): Status {
    if (this.stage > Stage.Sampling) return Status.WrongStage;
    if (everyPoint && this.foundNodes != null) return Status.BadArgument;
    if (!hasRoom(this.sampling.requestBytes(everyPoint))) return Status.OutOfMemory;
    this.sampling.begin(everyPoint);
    this.stage = Stage.Sampling;
    return Status.More;
  }

  request(): Subgrid | null {
    return this.stage == Stage.Sampling ? this.sampling.request() : null;
  }

  /** Answers the request from an array of the requested points, or of the `wholeGrid`. */
  supply(array: usize, wholeGrid: bool): Status {
    const request = this.request();
    if (request == null) return Status.WrongStage;
    const shape = wholeGrid ? this.control.equation.shape : request.shape;
    if (!holdsArray(array, shape)) return Status.BadArgument;
    const fibres = this.sampling.destination();
    const points = wholeGrid ? request : new Subgrid(shape);
    if (!readFibres(fibres, points, this.sampling.along, array, shape)) return Status.BadArgument;
    this.sampling.accept(fibres);
    if (!this.sampling.done) return Status.More;
    const status = this.control.start(this.sampling.loss);
    if (status == Status.More) {
      this.sampling.beginOn(shapeOf(this.control.initialAxes));
      return status;
    }
    this.stage = status == Status.Ok ? Stage.Resting : Stage.Spoiled;
    return status;
  }

  advance(target: f64, budget: i32): Status {
    if (!this.started || this.stage == Stage.Failed) return Status.WrongStage;
    const control = this.control;
    const problem = control.problem;
    const behind = problem.steps > 0 ? problem.stepsTo(target) < control.steps : target < control.time;
    if (behind || !(target <= problem.end) || budget < 0) return Status.BadArgument;
    if (this.stage == Stage.Moving && target != this.target) return Status.BadArgument;
    this.target = target;
    let status = Status.More;
    for (let done = 0; status == Status.More && (budget == 0 || done < budget); done++) {
      const top = mark();
      status = control.advance(target);
      release(top);
    }
    if (status == Status.More) this.stage = Stage.Moving;
    else {
      this.stage = status == Status.Ok || status == Status.ToleranceMissed ? Stage.Resting : Stage.Failed;
      currentArena().trim();
    }
    return status;
  }

  /** Writes what the state has of the `count` doubles from number `first` on, and returns the length of the whole. */
  save(data: usize, first: i32, count: i32): i32 {
    if (!this.started) return Status.WrongStage;
    const counter = new Archive(Pass.Count);
    this.transfer(counter);
    const length = counter.numbers + counter.entries;
    if (count > 0) this.transfer(new Archive(Pass.Write, STATE_FORMAT, length, counter.numbers, data, first, count));
    return <i32>length;
  }

  /** Reads the next `count` doubles of a state. Returns `More` until it is whole. */
  load(data: usize, count: i32): Status {
    const isFirstPart = this.stage == Stage.Empty;
    if (!isFirstPart && (this.loaded == this.stateLength || this.stage == Stage.Spoiled)) return Status.WrongStage;
    let format = this.stateFormat;
    let length = this.stateLength;
    let headLength = this.headLength;
    if (isFirstPart) {
      if (count < PREAMBLE) return Status.BadArgument;
      format = <i32>load<f64>(data);
      if (format != load<f64>(data) || format < 1 || format > STATE_FORMAT) return Status.BadArgument;
      length = format == 1 ? count : load<f64>(data, 8);
      headLength = format == 1 ? count : load<f64>(data, 16);
      if (!(headLength <= count && headLength <= length && length < i32.MAX_VALUE)) return Status.BadArgument;
      if (!hasRoom(8 * length)) return Status.OutOfMemory;
    }
    const archive = new Archive(
      isFirstPart ? Pass.Read : Pass.Fill,
      format,
      length,
      headLength,
      data,
      this.loaded,
      count,
    );
    this.transfer(archive);
    if (archive.damaged && this.stage == Stage.Empty) return Status.BadArgument;
    const hasRightLength = archive.numbers == headLength && archive.numbers + archive.entries == length;
    if (archive.damaged || (format > 1 && !hasRightLength)) {
      this.stage = Stage.Spoiled;
      return Status.BadArgument;
    }
    this.stateFormat = format;
    this.stateLength = length;
    this.headLength = headLength;
    this.loaded = min(this.loaded + count, length);
    return this.loaded < length ? Status.More : Status.Ok;
  }

  /** A reader leaves the solver empty if the state belongs to other settings. */
  private transfer(archive: Archive): void {
    archive.preamble();
    for (let k = 0; k < this.identity.length; k++) archive.expect(this.identity[k]);
    const stage = archive.integer(this.stage, Stage.Resting, Stage.Failed);
    this.target = archive.number(this.target);
    if (archive.damaged) return;
    this.stage = stage;
    this.control.transfer(archive);
  }
}
