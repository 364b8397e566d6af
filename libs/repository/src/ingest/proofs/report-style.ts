export const REPORT_STYLE = `
body { font: 16px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 62rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; overflow-wrap: anywhere }
h1 { font-size: 1.7rem; margin: 0 0 .25rem }
h2 { font-size: 1.25rem; margin: 2.2rem 0 .4rem; padding-bottom: .2rem; border-bottom: 2px solid #1b1b1b }
h3 { font-size: 1rem; margin: 1.6rem 0 .2rem }
h2, h3, h2 + p { break-after: avoid }
p { margin: .4rem 0 }
a { color: inherit }
small, .quiet { color: #555 }
small { display: block; font-size: .85rem }
.verdict { margin: 1.2rem 0; padding: .8rem 1rem; border: 2px solid; border-left-width: .6rem }
.verdict strong { display: block; font-size: 1.25rem }
.passed { border-color: #1c6b38; background: #f0f8f2 }
.failed { border-color: #a61b1b; background: #fdf2f2 }
#more-open h2.found { color: #a61b1b; border-color: #a61b1b }
table { width: 100%; border-collapse: collapse; margin: .5rem 0 }
th, td { padding: .35rem .75rem .35rem 0; border-bottom: 1px solid #ccc; text-align: left; vertical-align: top }
thead th { font-size: .85rem; color: #555 }
tbody th { font-weight: 400 }
tfoot th, tfoot td { font-weight: 700; border-bottom: 0 }
tr { break-inside: avoid }
.totals td, .totals thead th + th { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; padding: .35rem 0 .35rem 1rem }
.differences { table-layout: fixed }
.differences tr > :nth-child(1) { width: 27% }
.differences tr > :nth-child(2) { width: 7rem }
dl { display: grid; grid-template-columns: 9rem minmax(0, 1fr); gap: .3rem 1rem; margin: .6rem 0 }
dt { color: #555 }
dd { margin: 0 }
summary { cursor: pointer; padding: .3rem 0 }
#signature { break-inside: avoid }
.lines { display: grid; grid-template-columns: repeat(auto-fit, minmax(12rem, 1fr)); gap: 0 2rem }
.lines p { margin-top: 3.5rem; border-top: 1px solid; font-size: .85rem }
@media screen and (max-width: 40rem) {
  .differences thead { display: none }
  .differences, .differences tbody, .differences tr, .differences td { display: block }
  .differences tr > td:nth-child(n) { width: auto; padding: 0; border: 0 }
  .differences tr { padding: .5rem 0; border-bottom: 1px solid #ccc }
  .differences td:nth-child(2) { font-size: .85rem; color: #555 }
  dl { display: block }
  dd { margin-bottom: .4rem }
}
@page { margin: 18mm }
@media print { body { font-size: 10pt; max-width: none; padding: 0 } a { text-decoration: none } }
`;
