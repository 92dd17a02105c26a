@import org.chainfold.report.ComparisonPage
@import org.chainfold.report.Verdict
@param ComparisonPage page
!{Verdict verdict = page.view().verdict();}
@template.page(title = page.view().name() + ": methods compared", body = @`
<h1>Arnoldi, Exlump and direct computation</h1>
<p class="quiet">${page.view().subject()}</p>
<p>${verdict.lead()} ${verdict.limits()}</p>
@template.table(table = page.view().leadTable(), kind = "full")
<p class="quiet">${page.view().legend()}</p>
<ul>
@for(String line : verdict.winners())
<li>${line}</li>
@endfor
</ul>
@template.figures(page.figures(true))
<h2>The other methods</h2>
@template.table(table = page.view().othersTable(), kind = "full")
@template.figures(page.figures(false))
<h2>All runs</h2>
<details>
<summary>Every method at every setting, with its time by phase</summary>
@template.table(table = page.view().fullTable(), kind = "full")
</details>
<h2>How this was measured</h2>
<ul>
@for(String line : page.view().method())
<li>${line}</li>
@endfor
@for(String note : page.view().model().notes())
<li>${note}</li>
@endfor
<li>Machine: ${page.view().machine()}</li>
@if(!page.view().command().isEmpty())
<li>Command: <code>${page.view().command()}</code></li>
@endif
</ul>
`)
