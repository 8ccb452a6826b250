<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<w:hdr xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:tbl>
    <w:tblPr>
      <w:tblW w:w="9866" w:type="dxa"/>
      <w:jc w:val="center"/>
      <w:tblBorders>
        <w:bottom w:val="single" w:sz="4" w:space="0" w:color="7F8C9D"/>
      </w:tblBorders>
      <w:tblLayout w:type="fixed"/>
    </w:tblPr>
    <w:tblGrid>
      <w:gridCol w:w="6866"/>
      <w:gridCol w:w="3000"/>
    </w:tblGrid>
    <w:tr>
      <w:tc>
        <w:tcPr>
          <w:tcW w:w="6866" w:type="dxa"/>
          <w:vAlign w:val="bottom"/>
        </w:tcPr>
        <w:p>
          <w:pPr>
            <w:pStyle w:val="Header"/>
            <w:spacing w:line="240" w:lineRule="auto"/>
          </w:pPr>
          <w:r>
            <w:t xml:space="preserve">{% if logo %}{{ logo }}  {% endif %}{{ running_title }}</w:t>
          </w:r>
        </w:p>
      </w:tc>
      <w:tc>
        <w:tcPr>
          <w:tcW w:w="3000" w:type="dxa"/>
          <w:vAlign w:val="bottom"/>
        </w:tcPr>
        <w:p>
          <w:pPr>
            <w:pStyle w:val="HeaderWarning"/>
            <w:spacing w:line="240" w:lineRule="auto"/>
            <w:jc w:val="end"/>
          </w:pPr>
          <w:r>
            <w:t xml:space="preserve">{{ stop }}</w:t>
          </w:r>
        </w:p>
      </w:tc>
    </w:tr>
  </w:tbl>
  <w:p>
    <w:pPr>
      <w:pStyle w:val="AfterTable"/>
    </w:pPr>
  </w:p>
</w:hdr>
