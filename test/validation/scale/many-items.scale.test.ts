import { itTakesItems } from "./many-items.ts";

itTakesItems(1_000_000);
