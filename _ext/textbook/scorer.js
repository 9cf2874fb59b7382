// Sphinx's search, ranked for a student. The paragraph that teaches a term of the glossary scores
// 50 to 100 before this. Then come the chapters, in order, the appendices, and last the reference.
var Scorer = {
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: {},
  objPrioDefault: 0,
  title: 30,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
  score([page, , , , score]) {
    const chapter = Number(page.match(/\/(\d\d)-/)?.[1]);
    if (chapter) return score + 31 - chapter / 100;
    return page.endsWith("batlib-reference") ? score / 100 : score / 2;
  },
};
