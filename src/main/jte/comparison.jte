@import org.chainfold.report.ComparisonPage
@param ComparisonPage page
@template.page(title = page.view().name() + ": methods compared", body = @`
<h1>${page.view().answer()}</h1>
<p class="quiet">${page.view().subject()}</p>
<p>${page.view().sizes()}</p>
@template.table(table = page.view().narrowTable(), kind = "narrow")
<p class="quiet">${page.legend()}</p>
<h2>Plots</h2>
<div class="plots">
@for(ComparisonPage.Figure figure : page.figures())
<figure>
@template.drawing(figure.drawing())
<figcaption>${figure.reading()}</figcaption>
</figure>
@endfor
</div>
<h2>All runs</h2>
@template.table(table = page.view().fullTable(), kind = "full")
<h2>How this was measured</h2>
<ul>
@for(String line : page.view().method())
<li>${line}</li>
@endfor
@for(String note : page.view().model().notes())
<li>${note}</li>
@endfor
<li>Machine: ${page.view().machine()}</li>
<li>Command: <code>${page.view().command()}</code></li>
</ul>
`)
