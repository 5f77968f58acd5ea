/** Whether an object is a plain form: it owns `flag`, and besides that at most `payload`, which JSON may drop. */
export const hasOnlyKeys = (value: object, flag: string, payload?: string): boolean =>
  Object.hasOwn(value, flag) && Object.keys(value).every((key) => key === flag || key === payload);
