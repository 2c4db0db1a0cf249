import { Archive } from "../runtime/archive";
import { FixedStep } from "./fixed-step";

/** A fixed-step method whose state is the full grid. */
export abstract class FullRank extends FixedStep {
  transfer(archive: Archive): void {
    super.transfer(archive);
    if (!archive.damaged && this.state.field.factored) archive.damaged = true;
  }
}
