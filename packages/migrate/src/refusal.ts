/** A reason not to go on that the user can act on. It is printed as one line, with no stack. */
export class Refusal extends Error {}
