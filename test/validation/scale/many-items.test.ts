import { itTakesItems } from "./many-items.ts";

// More than a call can take as arguments.
itTakesItems(200_000);
