@import gg.jte.Content
@param String title
@param Content body
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>
body { font: 16px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 60rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.35rem; line-height: 1.3; margin: .5rem 0; }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .5rem; break-after: avoid; }
.quiet, figcaption { color: #444; font-size: .9rem; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: .3rem .6rem; border-bottom: 1px solid #ddd; vertical-align: top; }
th { border-bottom-color: #1a1a1a; }
tr, figure { break-inside: avoid; }
.text { text-align: left; }
.number { text-align: right; white-space: nowrap; }
th.number { white-space: normal; }
.full { width: 100%; font-size: .8rem; }
.full th, .full td { padding: .25rem .35rem; }
.plots { margin-top: 1rem; display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 21rem), 1fr)); gap: 1.5rem; }
figure { margin: 0; }
svg { display: block; width: 100%; max-width: 30rem; height: auto; }
code { font-size: .85rem; }
@media screen and (max-width: 52rem) {
  th, td { padding: .3rem .2rem; }
  .full thead { display: none; }
  .full tr { display: grid; grid-template-columns: repeat(4, 1fr); padding: .4rem 0; border-bottom: 1px solid #ddd; }
  .full td { border: 0; padding: .1rem .2rem; text-align: left; }
  .full .text { grid-column: span 2; font-weight: bold; }
  .full .number::before { content: attr(data-title); display: block; color: #555; font-size: .7rem; }
}
@media print {
  body { font-size: 10pt; max-width: none; padding: 0; }
  .plots { grid-template-columns: 1fr 1fr; }
  table, .quiet, figcaption { font-size: 8.5pt; }
  .full { font-size: 7pt; }
}
</style>
</head>
<body>
${body}
</body>
</html>
