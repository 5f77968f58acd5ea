// Functions passed on as values: the declarations spell out each signature, with every type in it.
import {
  err,
  matchTag,
  ok,
  Option,
  requireTrue,
  Result,
  Stream,
  TaggedError,
  Task,
  Validation,
} from "tworail";
import { maybeOne, multi, query, transaction } from "tworail/db";

export const topLevel = { ok, err, matchTag, requireTrue, TaggedError, maybeOne, multi, query, transaction };
export const result = { ...Result };
export const option = { ...Option };
export const validation = { ...Validation };
export const task = { ...Task };
export const stream = { ...Stream };
