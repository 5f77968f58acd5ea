// Preloaded into the job: keeps the pricing service from answering, and says when a request has arrived.
import { subscribe } from "node:diagnostics_channel";

subscribe("http.server.request.start", ({ response }) => {
  response.end = () => response;
  console.error("request in flight");
});
