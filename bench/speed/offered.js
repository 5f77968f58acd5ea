// Prints the operations that each of the given libraries has.
const offered = {};
for (const library of JSON.parse(process.argv[2])) {
  offered[library] = Object.keys((await import(`../libraries/${library}.js`)).operations);
}
console.log(JSON.stringify(offered));
