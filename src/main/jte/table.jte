@import org.chainfold.report.Table
@param Table table
@param String kind
<table class="${kind}">
<thead><tr>
@for(int i = 0; i < table.header().size(); i++)
<th scope="col" class="${i < table.textColumns() ? "text" : "number"}">${table.header().get(i)}</th>
@endfor
</tr></thead>
<tbody>
@for(java.util.List<String> row : table.rows())
<tr>
@for(int i = 0; i < row.size(); i++)
<td class="${i < table.textColumns() ? "text" : "number"}" data-title="${table.header().get(i)}">${row.get(i)}</td>
@endfor
</tr>
@endfor
</tbody>
</table>
