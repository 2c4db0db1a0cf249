/** What a call reports to the host. The numbers are part of the interface; see `fgle.h`. */
export const enum Status {
  Ok = 0,
  /** Call again: there is more to do. */
  More = 1,
  BadArgument = -1,
  OutOfMemory = -2,
  /** The call does not fit the solver's stage, such as a step before the initial values. */
  WrongStage = -3,
  BlowUp = -4,
  /** The step is too long for the reaction. */
  Unstable = -5,
  ToleranceMissed = -6,
  /** A formula has no finite value somewhere. */
  NotFinite = -7,
}
