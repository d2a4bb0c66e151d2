"""The layouts of agencies' downloads, with made-up places and counts. None may warn."""

import pytest

from tests.reading.saving import archive, every_series, read

A, B = {2018: 52_100, 2019: 55_300}, {2018: 7000, 2019: 8000}


def long(header, line, first, second, values=("52.1", "55.3", "7", "8")):
    cases = zip((first, first, second, second), (2018, 2019) * 2, values, strict=True)
    return "\n".join([header, *(line.format(key=k, year=y, value=v) for k, y, v in cases)])


STATISTICS_CANADA = long(
    "REF_DATE,GEO,DGUID,Livestock,Survey date,UOM,UOM_ID,SCALAR_FACTOR,SCALAR_ID,VECTOR,"
    "VALUE,STATUS",
    "{year},Norland,X1,Total cattle,{key},Head,148,thousands,3,v1,{value},",
    "At January 1",
    "At July 1",
)
EUROSTAT = long(
    "STRUCTURE,freq,Time frequency,animals,Live animals,month,Month,unit,Unit of measure,geo,"
    "Geopolitical entity (reporting),TIME_PERIOD,Time,OBS_VALUE,Observation value,OBS_FLAG",
    'dataflow,A,Annual,A3110,"Piglets, less than 20 kg",{key},THS_HD,Thousand heads (animals),XX,'
    "Euro area,{year},,{value},,p",
    "M05_M06,May-June",
    "M11_M12,November-December",
)
FILES = {
    "Statistics Canada": archive(
        {
            "1.csv": STATISTICS_CANADA,
            "1_MetaData.csv": "Title,Start,End\nCattle,2018-01-01,2019-01-01",
        }
    ),
    "Statistics Canada, as displayed": '"Number of cattle (x 1,000) 1 2"\n'
    '"Release date: 2020-02-20"\n\n'
    '"Geography","Norland",,,\n"Survey date","At January 1","At July 1","At January 1",'
    '"At July 1"\n'
    '"Livestock","2018","2018","2019","2019"\n,"Head",,,\n'
    '"Total cattle 3","52.1","7.0E","55.3","8.0"\n'
    '\nSymbol legend:\nE,use with caution\nFootnotes:\n1,"Counts before 1931 are for June."',
    "USDA NASS": long(
        "Program,Year,Period,Week Ending,State,State ANSI,County,Data Item,Domain,Value,CV (%)",
        'SURVEY,{year},FIRST OF JAN,,NORLAND,08,,"CATTLE, {key} - INVENTORY",TOTAL,"{value}",2.1',
        "INCL CALVES",
        "BULLS, GE 500 LBS",
        ("52,100", "55,300", "7,000", "8,000"),
    ),
    "Eurostat SDMX": EUROSTAT,
    "Eurostat spreadsheet": "Data extracted on 01/02/2020 10:00:00\nDataset:,Bovine population\n"
    "Last updated:,15/01/2020 23:00\n\nTime frequency,,Annual\n"
    "Unit of measure,,Thousand heads (animals)\n\n"
    "TIME,2018,,2019,\nGEO (Labels),,,,\nNorland,52.1,,55.3,p\nSudland,7,e,8,\n\n"
    "Special value\n:,not available",
    "OECD SDMX": long(
        "REF_AREA,Reference area,UNIT_MEASURE,Unit of measure,TIME_PERIOD,Time period,OBS_VALUE,"
        "Observation value,UNIT_MULT,Unit multiplier,DECIMALS",
        "{key},HD,Heads,{year},,{value},,3,Thousands,1",
        "NOL,Norland",
        "SUL,Sudland",
    ),
    "ABS SDMX": long(
        "DATAFLOW,REGION: Region,TIME_PERIOD: Time Period,OBS_VALUE,UNIT_MEASURE: Unit of Measure,"
        "UNIT_MULT: Unit of Multiplier",
        "ABS:AG(1.0),{key},{year},{value},NUM: Number,3: Thousands",
        "1: Norland",
        "2: Sudland",
    ),
    "Defra": "Livestock on 1 June\n,,,Thousand head\n,2018(a),2019,% change 2019/18\nCattle\n"
    "Total cattle (b),52.1,55.3,6.1\nPigs\nTotal pigs,7,8,14.3\n(a) Holdings with over 1000 birds.",
    "Stats NZ": long(
        "Series_reference,Period,Data_value,STATUS,UNITS,MAGNTUDE,Subject,Series_title_1",
        "AG.{key},{year}.06,{value},FINAL,Number,3,Agriculture,{key}",
        "Sheep",
        "Deer",
    ),
    "Stats NZ spreadsheet": "Livestock numbers by region\n,,Total sheep,,\n,,2018,2019,Change\n"
    ",,(000),,%\nNorland,,52.1,55.3,6.1\nSudland,,7,8,14.3",
    "CSO Ireland": long(
        "STATISTIC,Statistic Label,TLIST(A1),Year,Type of Animal,UNIT,VALUE",
        "A01,Number of Livestock in June,{year},{year},{key},000 Head,{value}",
        "Total cattle",
        "Total pigs",
    ),
    "Statistics Norway": long(
        "region;year;Domestic animals",
        "{key};{year};{value}",
        "01 Norland",
        "02 Sudland",
        ("52100", "55300", "7000", "8000"),
    ),
    "IBGE": '"Tabela 1 - Efetivo dos rebanhos"\n"Variável - Efetivo dos rebanhos (Cabeças)"\n'
    '"Nível";"Cód.";"Lugar";"Ano x Tipo de rebanho"\n"Nível";"Cód.";"Lugar";"2018";;"2019"\n'
    '"Nível";"Cód.";"Lugar";"Bovino";"Ovino";"Bovino";"Ovino"\n'
    '"MU";"1000";"Vila Alta";"52100";"7000";"55300";"8000"\n'
    '"Fonte: inventada"\n\n"Legenda"\n"Símbolo";"Significado"\n"-";"Zero absoluto"\n'
    '"0";"Zero arredondado"',
    "World Bank": '"Data Source","Indicators",\n\n"Last Updated Date","2020-06-28",\n\n'
    "Country Name,Country Code,Indicator Name,Indicator Code,2017,2018,2019,2020,\n"
    "Norland,NOL,Cattle (head),AG.1,,52100,55300,,\nSudland,SUL,Cattle (head),AG.1,,7000,8000,,",
}


@pytest.mark.parametrize("publisher", FILES)
def test_one_question_leads_to_each_series(publisher):
    found = every_series(FILES[publisher])
    assert list(found.values()) == [A, B]
    assert all(len(answers) == 1 for answers in found)


def test_the_exact_spelling_of_a_column_wins():
    assert read(EUROSTAT, month="M05_M06").to_dict() == A
    assert read(EUROSTAT, Month="November-December").to_dict() == B


def test_faostat_wide_zip():
    keys = "Area Code,Area,Item Code,Item,Element,Unit,"
    rows = ["1,Norland,1057,Hens,Stocks,1000 An,", "1,Norland,1016,Goats,Stocks,An,"]
    file = archive(
        {
            "Production_E_All_Data.csv": f"{keys}Y2018,Y2018F,Y2018N,Y2019,Y2019F,Y2019N\n"
            f"{rows[0]}52.100,A,,55.300,E,\n{rows[1]}7000,A,,8000,A,Unofficial",
            "Production_E_All_Data_NOFLAG.csv": f"{keys}Y2018,Y2019\n"
            f"{rows[0]}52.100,55.300\n{rows[1]}7000,8000",
            "Production_E_ItemCodes.csv": "Item Code,CPC Code,Item\n"
            "1806,'F1806,Beef\n1807,'F1807,Mutton\n1808,'F1808,Poultry\n2029,'F2029,Birds",
            "Production_E_AreaCodes.csv": "Area Code,M49 Code,Area\n1,'051,Norland",
        }
    )
    assert read(file, area="Norland", item="Hens").to_dict() == A
    assert every_series(file) == {("Hens",): A, ("Goats",): B}
