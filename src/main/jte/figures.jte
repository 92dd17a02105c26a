@import org.chainfold.report.ComparisonPage
@param java.util.Map<String, ComparisonPage.Figure> figures
<div class="plots">
@for(ComparisonPage.Figure figure : figures.values())
<figure>
@template.drawing(figure.drawing())
<figcaption>${figure.reading()}</figcaption>
</figure>
@endfor
</div>
