<TS version="2.1" language="zh_CN" sourcelanguage="en">
  <context>
    <name>ShuntGuard</name>
    <message>
      <source>"{}" is not a date or a time, such as 2026-03-02 or "2026-03-02 08:30"</source>
      <translation>“{}”不是日期或时间，应形如 2026-03-02 或 "2026-03-02 08:30"</translation>
    </message>
    <message>
      <source>"{}" is not a time of day, such as "08:00"</source>
      <translation>“{}”不是时刻，应形如 "08:00"</translation>
    </message>
    <message>
      <source>, </source>
      <translation>、</translation>
    </message>
    <message>
      <source>--bbox {}: must be west, south, east, north in degrees</source>
      <translation>范围 {}：须依次为西、南、东、北，以度为单位</translation>
    </message>
    <message>
      <source>--crs {}: is not a known coordinate system</source>
      <translation>坐标系 {}：无法识别</translation>
    </message>
    <message>
      <source>--crs {}: {} is neither degrees nor a plane</source>
      <translation>坐标系 {}：{} 既不是经纬度，也不是平面坐标</translation>
    </message>
    <message>
      <source>--crs {}: {} is on the datum {}, which can lie 100 m from CGCS2000. Give the site's own transformation parameters with --shift</source>
      <translation>坐标系 {}：{} 采用 {} 基准，与 CGCS2000 可相差 100 m。请填写本站的转换参数</translation>
    </message>
    <message>
      <source>--shift: goes with --crs, which names the datum to shift from</source>
      <translation>转换参数须与坐标系一同填写，以指明原基准</translation>
    </message>
    <message>
      <source>--shift: has {} numbers; it takes 3 or 7</source>
      <translation>转换参数有 {} 个，应为 3 个或 7 个</translation>
    </message>
    <message>
      <source>1 hour</source>
      <translation>1 小时</translation>
    </message>
    <message>
      <source>10 minutes</source>
      <translation>10 分钟</translation>
    </message>
    <message>
      <source>2 minutes</source>
      <translation>2 分钟</translation>
    </message>
    <message>
      <source>24 V × 16, 40 or 50 A, for up to 50, up to 100 or more turnouts</source>
      <translation>24 V × 16、40 或 50 A（道岔 50 组及以下、100 组及以下、更多）</translation>
    </message>
    <message>
      <source>24 V × 20, 30 or 40 A, for under 15, up to 30 or more sections</source>
      <translation>24 V × 20、30 或 40 A（区段 15 个以下、30 个及以下、更多）</translation>
    </message>
    <message>
      <source>3, 5 or 7 kVA, for up to 30, up to 80 or more turnouts</source>
      <translation>3、5 或 7 kVA（道岔 30 组及以下、80 组及以下、更多）</translation>
    </message>
    <message>
      <source>90% within (s)</source>
      <translation>90% 不超过 (s)</translation>
    </message>
    <message>
      <source>A brake trial was asked for</source>
      <translation>请求试风</translation>
    </message>
    <message>
      <source>A cab took control</source>
      <translation>一端司机室取得控制权</translation>
    </message>
    <message>
      <source>A cell is blank, and spaces do not show which. Save it with commas or tabs.</source>
      <translation>有空单元格，仅凭空格无法判断是哪一个。请用逗号或制表符分隔保存。</translation>
    </message>
    <message>
      <source>A change in the way ahead</source>
      <translation>前方进路变化</translation>
    </message>
    <message>
      <source>A changed limit</source>
      <translation>限速变化</translation>
    </message>
    <message>
      <source>A closing signal</source>
      <translation>信号关闭</translation>
    </message>
    <message>
      <source>A comment, text box or page heading was not read: {}</source>
      <translation>未读入批注、文本框或页眉页脚：{}</translation>
    </message>
    <message>
      <source>A condition is lost: stopping</source>
      <translation>自控条件不满足：正在停车</translation>
    </message>
    <message>
      <source>A consist that was not as entered</source>
      <translation>编组与输入不符</translation>
    </message>
    <message>
      <source>A crest needs a signal of the hump type, and one at the end of its push track. Add them first.</source>
      <translation>峰顶需要一架驼峰信号机，推送线末端还需要一架信号机。请先添加。</translation>
    </message>
    <message>
      <source>A demonstration, which is not kept</source>
      <translation>演示，不计入成绩</translation>
    </message>
    <message>
      <source>A driver signed on</source>
      <translation>司机已登录</translation>
    </message>
    <message>
      <source>A failed brake test stood for {}.</source>
      <translation>制动试验不合格，持续 {}。</translation>
    </message>
    <message>
      <source>A failed link</source>
      <translation>通信故障</translation>
    </message>
    <message>
      <source>A failed sensor</source>
      <translation>传感器故障</translation>
    </message>
    <message>
      <source>A following move goes {} to {} m.</source>
      <translation>跟踪出站距离应为 {} 至 {} m。</translation>
    </message>
    <message>
      <source>A ground host had lost its ledger, and has the other's. Check what is in force.</source>
      <translation>一台地面主机的台账曾丢失，已从另一台恢复。请核对现行防护。</translation>
    </message>
    <message>
      <source>A help button is stuck down: {}</source>
      <translation>求助按钮卡住：{}</translation>
    </message>
    <message>
      <source>A help call from beside the track waits for you: {}</source>
      <translation>线路旁有人求助，等待您接听：{}</translation>
    </message>
    <message>
      <source>A help call from beside the track: {}</source>
      <translation>线路旁有人求助：{}</translation>
    </message>
    <message>
      <source>A help call waits for you: {}</source>
      <translation>有人求助，等待您接听：{}</translation>
    </message>
    <message>
      <source>A help point is silent: {}</source>
      <translation>求助点失联：{}</translation>
    </message>
    <message>
      <source>A hook was confirmed</source>
      <translation>确认一钩作业</translation>
    </message>
    <message>
      <source>A late driver</source>
      <translation>司机减速不及时</translation>
    </message>
    <message>
      <source>A limit or stop lies on a track that this map lacks, and protects nothing.</source>
      <translation>有限速或防护点位于本地图没有的轨道上，不起防护作用。</translation>
    </message>
    <message>
      <source>A map needs at least one track.</source>
      <translation>地图至少要有一条线路。</translation>
    </message>
    <message>
      <source>A name has 1 to {} characters, on one line.</source>
      <translation>名称为 1 至 {} 个字符，不能换行。</translation>
    </message>
    <message>
      <source>A name is 1 to {} characters, and is not “console”.</source>
      <translation>用户名应为 1 至 {} 个字符，且不能是“console”。</translation>
    </message>
    <message>
      <source>A part of {} is struck out. Delete what no longer holds.</source>
      <translation>“{}”中有部分内容带删除线。请删去作废的内容。</translation>
    </message>
    <message>
      <source>A password is {} to {} characters, and is not the name.</source>
      <translation>密码应为 {} 至 {} 个字符，且不能与用户名相同。</translation>
    </message>
    <message>
      <source>A phase is missing</source>
      <translation>缺相</translation>
    </message>
    <message>
      <source>A plan has at most {} hooks.</source>
      <translation>一批计划最多 {} 钩。</translation>
    </message>
    <message>
      <source>A plan has come: sign for it, under Plan</source>
      <translation>收到调车计划：请按“计划”签收</translation>
    </message>
    <message>
      <source>A plan needs hooks, each with a track and a method.</source>
      <translation>计划至少要有一钩，每钩须有股道和作业方法。</translation>
    </message>
    <message>
      <source>A proposal takes {} full stops of the locomotive with no wagons.</source>
      <translation>提出建议值需要单机完整停车 {} 次。</translation>
    </message>
    <message>
      <source>A protection is NOT YET on locomotive {}</source>
      <translation>机车 {} 尚未收到防护</translation>
    </message>
    <message>
      <source>A protection stop is in force at {}</source>
      <translation>{} 已设作业防护</translation>
    </message>
    <message>
      <source>A reserve link is down: tell maintenance</source>
      <translation>备用通道故障：请通知维修</translation>
    </message>
    <message>
      <source>A restart of the host</source>
      <translation>主机重启</translation>
    </message>
    <message>
      <source>A second plan begins here. Keep one.</source>
      <translation>从此处起是另一份计划。请只保留一份。</translation>
    </message>
    <message>
      <source>A self-test failed</source>
      <translation>自检未通过</translation>
    </message>
    <message>
      <source>A self-test passed</source>
      <translation>自检通过</translation>
    </message>
    <message>
      <source>A self-test was asked for</source>
      <translation>请求自检</translation>
    </message>
    <message>
      <source>A sensor is suspected, though no alarm names one</source>
      <translation>疑为传感器故障，但无报警指明</translation>
    </message>
    <message>
      <source>A shunter's or the hump's order</source>
      <translation>调车信令或驼峰命令</translation>
    </message>
    <message>
      <source>A sign-on was refused</source>
      <translation>司机登录被拒绝</translation>
    </message>
    <message>
      <source>A spell of false RTK</source>
      <translation>一段虚假RTK</translation>
    </message>
    <message>
      <source>A stretch</source>
      <translation>部分区间</translation>
    </message>
    <message>
      <source>A surveyor's table, CASS points, DXF, a shapefile, GeoPackage, GeoJSON, KML, GPX or OpenStreetMap.</source>
      <translation>可导入测量表、CASS 点文件、DXF、Shapefile、GeoPackage、GeoJSON、KML、GPX 或 OpenStreetMap。</translation>
    </message>
    <message>
      <source>A warning stood for {} s</source>
      <translation>报警持续了 {} s</translation>
    </message>
    <message>
      <source>A wrong entry is made when the train next stands.</source>
      <translation>错误输入在下次停车时生效。</translation>
    </message>
    <message>
      <source>A wrong position or direction</source>
      <translation>位置或方向有误</translation>
    </message>
    <message>
      <source>AC point machines</source>
      <translation>交流转辙机</translation>
    </message>
    <message>
      <source>AC point machines moving at once</source>
      <translation>同时动作的交流转辙机</translation>
    </message>
    <message>
      <source>ATO</source>
      <translation>ATO</translation>
    </message>
    <message>
      <source>ATO operation</source>
      <translation>ATO 运行</translation>
    </message>
    <message>
      <source>ATP</source>
      <translation>ATP</translation>
    </message>
    <message>
      <source>ATP self-test</source>
      <translation>ATP 自检</translation>
    </message>
    <message>
      <source>About</source>
      <translation>关于</translation>
    </message>
    <message>
      <source>Above its limit</source>
      <translation>超上限</translation>
    </message>
    <message>
      <source>Acceleration</source>
      <translation>加速度</translation>
    </message>
    <message>
      <source>Accept the leave</source>
      <translation>确认出站许可</translation>
    </message>
    <message>
      <source>Accuracy, m</source>
      <translation>精度（m）</translation>
    </message>
    <message>
      <source>Acknowledge</source>
      <translation>确认</translation>
    </message>
    <message>
      <source>Acknowledge alarms</source>
      <translation>确认报警</translation>
    </message>
    <message>
      <source>Acknowledge all</source>
      <translation>全部确认</translation>
    </message>
    <message>
      <source>Acknowledged</source>
      <translation>确认人</translation>
    </message>
    <message>
      <source>Active end</source>
      <translation>激活端</translation>
    </message>
    <message>
      <source>Add</source>
      <translation>添加</translation>
    </message>
    <message>
      <source>Add a corner</source>
      <translation>添加折点</translation>
    </message>
    <message>
      <source>Add a locomotive</source>
      <translation>添加机车</translation>
    </message>
    <message>
      <source>Add a wagon</source>
      <translation>添加车辆</translation>
    </message>
    <message>
      <source>Added</source>
      <translation>新增</translation>
    </message>
    <message>
      <source>Address</source>
      <translation>地址</translation>
    </message>
    <message>
      <source>Administrator</source>
      <translation>管理员</translation>
    </message>
    <message>
      <source>Admit</source>
      <translation>入网</translation>
    </message>
    <message>
      <source>Admit it first.</source>
      <translation>请先办理入网。</translation>
    </message>
    <message>
      <source>Admitted locomotive {}.</source>
      <translation>机车 {} 已入网。</translation>
    </message>
    <message>
      <source>Afterwards: {}</source>
      <translation>事后：{}</translation>
    </message>
    <message>
      <source>Again</source>
      <translation>再输一次</translation>
    </message>
    <message>
      <source>Against time</source>
      <translation>时间曲线</translation>
    </message>
    <message>
      <source>Age of corrections</source>
      <translation>差分龄期</translation>
    </message>
    <message>
      <source>Agreement of speeds</source>
      <translation>测速一致性</translation>
    </message>
    <message>
      <source>Air is still recharging: speeds are lowered</source>
      <translation>正在充风：限速已降低</translation>
    </message>
    <message>
      <source>Alarm</source>
      <translation>报警内容</translation>
    </message>
    <message>
      <source>Alarm lists with a part missing</source>
      <translation>缺包的报警表</translation>
    </message>
    <message>
      <source>Alarm not confirmed</source>
      <translation>报警未确认</translation>
    </message>
    <message>
      <source>Alarm raised</source>
      <translation>报警</translation>
    </message>
    <message>
      <source>Alarm {}</source>
      <translation>告警 {}</translation>
    </message>
    <message>
      <source>Alarms</source>
      <translation>报警</translation>
    </message>
    <message>
      <source>Alarms acknowledged: {}.</source>
      <translation>已确认 {} 条报警。</translation>
    </message>
    <message>
      <source>All devices</source>
      <translation>全部设备</translation>
    </message>
    <message>
      <source>All events</source>
      <translation>全部事件</translation>
    </message>
    <message>
      <source>All files</source>
      <translation>所有文件</translation>
    </message>
    <message>
      <source>All hoses claimed</source>
      <translation>风管数按全列输入</translation>
    </message>
    <message>
      <source>All locomotives</source>
      <translation>全部机车</translation>
    </message>
    <message>
      <source>All records</source>
      <translation>全部记录</translation>
    </message>
    <message>
      <source>All {} are read.</source>
      <translation>{} 个全部读到。</translation>
    </message>
    <message>
      <source>All-electronic</source>
      <translation>全电子联锁</translation>
    </message>
    <message>
      <source>All-electronic cabinets</source>
      <translation>全电子执行柜</translation>
    </message>
    <message>
      <source>Always reporting block (ARB)</source>
      <translation>常报占用 (ARB)</translation>
    </message>
    <message>
      <source>Amount</source>
      <translation>数量</translation>
    </message>
    <message>
      <source>An aid to the driver, with no safety certification.</source>
      <translation>本系统为司机的辅助设备，未经安全认证。</translation>
    </message>
    <message>
      <source>An unheard consist may be in the way</source>
      <translation>前方可能有失联车列</translation>
    </message>
    <message>
      <source>An unlock is available</source>
      <translation>允许解锁</translation>
    </message>
    <message>
      <source>An unlock was asked for</source>
      <translation>请求解锁</translation>
    </message>
    <message>
      <source>An update has failed</source>
      <translation>升级失败</translation>
    </message>
    <message>
      <source>And {} more</source>
      <translation>另有 {} 项</translation>
    </message>
    <message>
      <source>Angle cock is closed</source>
      <translation>折角塞门关闭</translation>
    </message>
    <message>
      <source>Another consist is in the way</source>
      <translation>前方有其他车列</translation>
    </message>
    <message>
      <source>Another load</source>
      <translation>其他负载</translation>
    </message>
    <message>
      <source>Another map</source>
      <translation>站场数据不一致</translation>
    </message>
    <message>
      <source>Another version</source>
      <translation>版本不一致</translation>
    </message>
    <message>
      <source>Answered by: {}</source>
      <translation>{}接听</translation>
    </message>
    <message>
      <source>Antenna from the middle, m</source>
      <translation>天线距机车中心（m）</translation>
    </message>
    <message>
      <source>Antenna left of centre</source>
      <translation>天线偏中心线左侧</translation>
    </message>
    <message>
      <source>Antenna to the front end</source>
      <translation>天线至前端</translation>
    </message>
    <message>
      <source>Antenna to the rear end</source>
      <translation>天线至后端</translation>
    </message>
    <message>
      <source>Any exit</source>
      <translation>自动选择</translation>
    </message>
    <message>
      <source>Approach</source>
      <translation>接近过程</translation>
    </message>
    <message>
      <source>Approach signal</source>
      <translation>接近信号机</translation>
    </message>
    <message>
      <source>As expected</source>
      <translation>与预期一致</translation>
    </message>
    <message>
      <source>As the standard has them.</source>
      <translation>符合标准。</translation>
    </message>
    <message>
      <source>Asleep</source>
      <translation>司机打盹</translation>
    </message>
    <message>
      <source>At</source>
      <translation>接收端</translation>
    </message>
    <message>
      <source>At most {} views</source>
      <translation>最多 {} 个视图</translation>
    </message>
    <message>
      <source>Audit trail</source>
      <translation>操作记录</translation>
    </message>
    <message>
      <source>Authorise</source>
      <translation>授权</translation>
    </message>
    <message>
      <source>Authorised</source>
      <translation>司机已授权</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>进入自控</translation>
    </message>
    <message>
      <source>Automatic block</source>
      <translation>自动闭塞</translation>
    </message>
    <message>
      <source>Automatic control is off: you drive</source>
      <translation>自动控制已退出：请人工驾驶</translation>
    </message>
    <message>
      <source>Automatic control is on</source>
      <translation>已进入自动控制</translation>
    </message>
    <message>
      <source>Automatic driving</source>
      <translation>自动驾驶</translation>
    </message>
    <message>
      <source>Availability</source>
      <translation>可用率</translation>
    </message>
    <message>
      <source>Axle</source>
      <translation>计轴</translation>
    </message>
    <message>
      <source>Axle counter</source>
      <translation>计轴</translation>
    </message>
    <message>
      <source>Axle-counter sections</source>
      <translation>计轴区段</translation>
    </message>
    <message>
      <source>Backup</source>
      <translation>备份</translation>
    </message>
    <message>
      <source>Backward</source>
      <translation>后退</translation>
    </message>
    <message>
      <source>Bad insulation</source>
      <translation>绝缘异常</translation>
    </message>
    <message>
      <source>Base station</source>
      <translation>基准站</translation>
    </message>
    <message>
      <source>Base station shifts</source>
      <translation>基准站偏移</translation>
    </message>
    <message>
      <source>Beacon receiver</source>
      <translation>信标接收机</translation>
    </message>
    <message>
      <source>Beacons</source>
      <translation>辅助定位</translation>
    </message>
    <message>
      <source>Behind by</source>
      <translation>滞后</translation>
    </message>
    <message>
      <source>Below its limit</source>
      <translation>超下限</translation>
    </message>
    <message>
      <source>Best</source>
      <translation>最高分</translation>
    </message>
    <message>
      <source>Between stations</source>
      <translation>站间闭塞</translation>
    </message>
    <message>
      <source>Between yards</source>
      <translation>站间</translation>
    </message>
    <message>
      <source>Beyond the limit</source>
      <translation>越出站界</translation>
    </message>
    <message>
      <source>Bit {}</source>
      <translation>第 {} 位</translation>
    </message>
    <message>
      <source>Bits</source>
      <translation>码位</translation>
    </message>
    <message>
      <source>Block force, kN</source>
      <translation>闸瓦压力（kN）</translation>
    </message>
    <message>
      <source>Block sections on the line</source>
      <translation>区间闭塞分区</translation>
    </message>
    <message>
      <source>Both</source>
      <translation>并排</translation>
    </message>
    <message>
      <source>Both are dead</source>
      <translation>两路均失效</translation>
    </message>
    <message>
      <source>Both are reversed</source>
      <translation>两路均反向</translation>
    </message>
    <message>
      <source>Both miscount</source>
      <translation>两路均计数有误</translation>
    </message>
    <message>
      <source>Brake</source>
      <translation>制动</translation>
    </message>
    <message>
      <source>Brake in {} s</source>
      <translation>{} 秒后制动</translation>
    </message>
    <message>
      <source>Brake on silence</source>
      <translation>通信中断时制动</translation>
    </message>
    <message>
      <source>Brake outputs</source>
      <translation>制动输出</translation>
    </message>
    <message>
      <source>Brake pipe</source>
      <translation>列车管压</translation>
    </message>
    <message>
      <source>Brake release</source>
      <translation>制动缓解</translation>
    </message>
    <message>
      <source>Brake test fails</source>
      <translation>制动试验失败</translation>
    </message>
    <message>
      <source>Brake test: keep the locomotive brake on</source>
      <translation>制动试验中：请保持单阀制动</translation>
    </message>
    <message>
      <source>Brake trial failed: check the cocks and hoses</source>
      <translation>试风不合格：请检查折角塞门和软管</translation>
    </message>
    <message>
      <source>Brake yourself, also after the protection has begun to.</source>
      <translation>请自己制动，防护已开始制动后也应如此。</translation>
    </message>
    <message>
      <source>Braked until you move a lever.</source>
      <translation>保持制动，扳动手柄后解除。</translation>
    </message>
    <message>
      <source>Braked: press Confirm to release</source>
      <translation>已制动，按“确认”缓解</translation>
    </message>
    <message>
      <source>Brakes</source>
      <translation>制动</translation>
    </message>
    <message>
      <source>Brakes are weak: speeds are lowered</source>
      <translation>制动力偏弱：限速已降低</translation>
    </message>
    <message>
      <source>Brakes relied on</source>
      <translation>制动力采信</translation>
    </message>
    <message>
      <source>Brakes that fell short</source>
      <translation>制动力不足</translation>
    </message>
    <message>
      <source>Braking</source>
      <translation>制动</translation>
    </message>
    <message>
      <source>Break equipment</source>
      <translation>设备故障</translation>
    </message>
    <message>
      <source>Brightness</source>
      <translation>亮度</translation>
    </message>
    <message>
      <source>Bring its offsets onto the track, in order</source>
      <translation>将其位置按顺序移到线路上</translation>
    </message>
    <message>
      <source>Bring the ends together</source>
      <translation>合拢两端</translation>
    </message>
    <message>
      <source>Bus</source>
      <translation>消息总线</translation>
    </message>
    <message>
      <source>Bus {}</source>
      <translation>消息总线 {}</translation>
    </message>
    <message>
      <source>Button failed</source>
      <translation>按钮故障</translation>
    </message>
    <message>
      <source>Button presses: {}</source>
      <translation>按钮 {} 次</translation>
    </message>
    <message>
      <source>By day</source>
      <translation>按日</translation>
    </message>
    <message>
      <source>By month</source>
      <translation>按月</translation>
    </message>
    <message>
      <source>By shift</source>
      <translation>按班</translation>
    </message>
    <message>
      <source>By state</source>
      <translation>按状态发车</translation>
    </message>
    <message>
      <source>By the figures in force</source>
      <translation>按现用参数</translation>
    </message>
    <message>
      <source>By the proposed figures</source>
      <translation>按建议参数</translation>
    </message>
    <message>
      <source>By whole routes</source>
      <translation>按整条进路</translation>
    </message>
    <message>
      <source>Bytes</source>
      <translation>数据</translation>
    </message>
    <message>
      <source>COLLISION: {} and {} at {:.1f} km/h</source>
      <translation>冲突：{} 与 {}，速度 {:.1f} km/h</translation>
    </message>
    <message>
      <source>CTC</source>
      <translation>CTC</translation>
    </message>
    <message>
      <source>Cab alarms</source>
      <translation>车载报警</translation>
    </message>
    <message>
      <source>Cab recoveries</source>
      <translation>车载报警恢复</translation>
    </message>
    <message>
      <source>Cab-signal senders in the station</source>
      <translation>站内电码化发送器</translation>
    </message>
    <message>
      <source>Cable</source>
      <translation>电缆</translation>
    </message>
    <message>
      <source>Cable insulation</source>
      <translation>电缆绝缘</translation>
    </message>
    <message>
      <source>Cables, the worst first</source>
      <translation>电缆（由差到好）</translation>
    </message>
    <message>
      <source>Call taken</source>
      <translation>已接听</translation>
    </message>
    <message>
      <source>Called</source>
      <translation>显示名称</translation>
    </message>
    <message>
      <source>Caller {}</source>
      <translation>求助人 {}</translation>
    </message>
    <message>
      <source>Callers who cancelled: {}</source>
      <translation>已取消 {} 人</translation>
    </message>
    <message>
      <source>Calling the centre…</source>
      <translation>正在连接中心…</translation>
    </message>
    <message>
      <source>Calling the ground…</source>
      <translation>正在连接地面主机…</translation>
    </message>
    <message>
      <source>Calls</source>
      <translation>召援次数</translation>
    </message>
    <message>
      <source>Came late</source>
      <translation>迟到帧</translation>
    </message>
    <message>
      <source>Came twice</source>
      <translation>重复帧</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>取消</translation>
    </message>
    <message>
      <source>Cannot be opened: {}</source>
      <translation>无法打开：{}</translation>
    </message>
    <message>
      <source>Cannot be read: {}</source>
      <translation>无法读取：{}</translation>
    </message>
    <message>
      <source>Cannot be written</source>
      <translation>无法写入</translation>
    </message>
    <message>
      <source>Cannot be written: {}</source>
      <translation>无法写入：{}</translation>
    </message>
    <message>
      <source>Cannot stop on this route: couple more hoses</source>
      <translation>制动力不足，本进路无法停车，请连接软管</translation>
    </message>
    <message>
      <source>Captures</source>
      <translation>抓包分析</translation>
    </message>
    <message>
      <source>Careful driver</source>
      <translation>演示：谨慎</translation>
    </message>
    <message>
      <source>Caution</source>
      <translation>预警</translation>
    </message>
    <message>
      <source>Centralised monitoring</source>
      <translation>集中监测</translation>
    </message>
    <message>
      <source>Change</source>
      <translation>修改</translation>
    </message>
    <message>
      <source>Change of yard</source>
      <translation>更换站场</translation>
    </message>
    <message>
      <source>Change or unlock a user</source>
      <translation>修改或解锁用户</translation>
    </message>
    <message>
      <source>Change password</source>
      <translation>修改密码</translation>
    </message>
    <message>
      <source>Changed</source>
      <translation>修改</translation>
    </message>
    <message>
      <source>Changes are not saved until this file is mended or removed: {}</source>
      <translation>该文件修复或删除前，更改不会保存：{}</translation>
    </message>
    <message>
      <source>Changes in the yard</source>
      <translation>站场变化</translation>
    </message>
    <message>
      <source>Changes of mode</source>
      <translation>模式转换</translation>
    </message>
    <message>
      <source>Changes since the last version</source>
      <translation>自上一版本以来的变化</translation>
    </message>
    <message>
      <source>Check</source>
      <translation>校核</translation>
    </message>
    <message>
      <source>Check its address and its key, and that no other program has its port.</source>
      <translation>请检查其地址和密钥，并确认端口未被其他程序占用。</translation>
    </message>
    <message>
      <source>Check its power and its cable.</source>
      <translation>请检查其电源和电缆。</translation>
    </message>
    <message>
      <source>Check its supply, its coil and its contact.</source>
      <translation>请检查其电源、线圈和接点。</translation>
    </message>
    <message>
      <source>Check that it runs, that network, the addresses, and that both have the same key.</source>
      <translation>请检查主机是否运行、该网络、地址，以及双方密钥是否一致。</translation>
    </message>
    <message>
      <source>Check that the centre is running, and its address.</source>
      <translation>请检查中心是否在运行，以及地址是否正确。</translation>
    </message>
    <message>
      <source>Check that this is the yard's map.</source>
      <translation>请确认所用地图是本站场的。</translation>
    </message>
    <message>
      <source>Check the baud rate, and that this is the right port.</source>
      <translation>请检查波特率，并确认端口没有接错。</translation>
    </message>
    <message>
      <source>Check the data folder's rights, or replace the disk.</source>
      <translation>请检查数据目录的权限，或更换磁盘。</translation>
    </message>
    <message>
      <source>Check the disk.</source>
      <translation>请检查磁盘。</translation>
    </message>
    <message>
      <source>Check the rights of its folder.</source>
      <translation>请检查其所在文件夹的权限。</translation>
    </message>
    <message>
      <source>Check: errors {}, warnings {}</source>
      <translation>检查：{} 项错误，{} 项警告</translation>
    </message>
    <message>
      <source>Checked</source>
      <translation>已核对</translation>
    </message>
    <message>
      <source>Checking…</source>
      <translation>正在核对…</translation>
    </message>
    <message>
      <source>Checksum</source>
      <translation>校验码</translation>
    </message>
    <message>
      <source>Chinese text, in a name too, must stand between quotes</source>
      <translation>中文（包括名称）须放在引号中</translation>
    </message>
    <message>
      <source>Choose a call.</source>
      <translation>请选择一条召援。</translation>
    </message>
    <message>
      <source>Choose a direction first</source>
      <translation>请先选择方向</translation>
    </message>
    <message>
      <source>Choose a file first.</source>
      <translation>请先选择文件。</translation>
    </message>
    <message>
      <source>Choose a finding first.</source>
      <translation>请先选择一条异常。</translation>
    </message>
    <message>
      <source>Choose a line first.</source>
      <translation>请先选择一行。</translation>
    </message>
    <message>
      <source>Choose a line to see its moment.</source>
      <translation>选中一行，即可回放当时的情形。</translation>
    </message>
    <message>
      <source>Choose a locomotive</source>
      <translation>请先选择机车</translation>
    </message>
    <message>
      <source>Choose a voltage, a point machine or a cable</source>
      <translation>请先选择电压、转辙机或电缆</translation>
    </message>
    <message>
      <source>Choose an alarm</source>
      <translation>请先选择报警</translation>
    </message>
    <message>
      <source>Choose an alarm that is waiting.</source>
      <translation>请选择一条待确认的报警。</translation>
    </message>
    <message>
      <source>Choose another throw that went well</source>
      <translation>请选择另一次正常的转换</translation>
    </message>
    <message>
      <source>Clear</source>
      <translation>清空</translation>
    </message>
    <message>
      <source>Cleared at {}</source>
      <translation>{} 已恢复</translation>
    </message>
    <message>
      <source>Cleared: {}</source>
      <translation>已恢复：{}</translation>
    </message>
    <message>
      <source>Click a track where its joint is.</source>
      <translation>在线路上单击接头所在的位置。</translation>
    </message>
    <message>
      <source>Click beside the track, on the side where it stands: the left of the moves that it applies to.</source>
      <translation>在线路旁单击设备所在的一侧，即其所防护运行方向的左侧。</translation>
    </message>
    <message>
      <source>Click its points on the geographic view, and press Enter. An end on a track makes a turnout.</source>
      <translation>在地理图上依次单击各点，再按回车。端点落在线路上即形成道岔。</translation>
    </message>
    <message>
      <source>Click the place on the diagram.</source>
      <translation>请在站场图上点选位置。</translation>
    </message>
    <message>
      <source>Click the profile where a gradient begins. Clear a row to remove it.</source>
      <translation>在纵断面上单击变坡点。清空一行即可删除。</translation>
    </message>
    <message>
      <source>Click to select, again for the next object there, and with Ctrl for several. Drag what is selected.</source>
      <translation>单击选择；再次单击选择该处的下一个对象；按住 Ctrl 可多选。选中后可拖动。</translation>
    </message>
    <message>
      <source>Click two signals to set a route, or right-click one to cancel. Click a turnout to throw it.</source>
      <translation>依次点击始端、终端信号机排列进路，右键取消；点击道岔可单操。</translation>
    </message>
    <message>
      <source>Clock</source>
      <translation>时钟</translation>
    </message>
    <message>
      <source>Clock steps back</source>
      <translation>时钟回跳</translation>
    </message>
    <message>
      <source>Close</source>
      <translation>关闭</translation>
    </message>
    <message>
      <source>Close the call</source>
      <translation>结束召援</translation>
    </message>
    <message>
      <source>Close the signal</source>
      <translation>关闭该信号</translation>
    </message>
    <message>
      <source>Close the throttle first</source>
      <translation>请先将主手柄回零</translation>
    </message>
    <message>
      <source>Close the throttle when warned.</source>
      <translation>报警后立即回零。</translation>
    </message>
    <message>
      <source>Closed signal passed</source>
      <translation>冒进信号</translation>
    </message>
    <message>
      <source>Closed signal passed: call the duty officer</source>
      <translation>冒进信号：请报告值班员</translation>
    </message>
    <message>
      <source>Coasting</source>
      <translation>惰行</translation>
    </message>
    <message>
      <source>Code table</source>
      <translation>码位表</translation>
    </message>
    <message>
      <source>Code {:#04x}</source>
      <translation>代码 {:#04x}</translation>
    </message>
    <message>
      <source>Collected records</source>
      <translation>已收集的记录</translation>
    </message>
    <message>
      <source>Collected up to</source>
      <translation>已收集至</translation>
    </message>
    <message>
      <source>Collecting</source>
      <translation>正在收集</translation>
    </message>
    <message>
      <source>Collection</source>
      <translation>记录收集</translation>
    </message>
    <message>
      <source>Column {} ({}) was not read, in row {}: {}</source>
      <translation>未读入 {} 列（{}）第 {} 行：{}</translation>
    </message>
    <message>
      <source>Column {} is hidden or struck out, and the rest of the hook is not.</source>
      <translation>{} 列被隐藏或带删除线，而该钩的其余内容没有。</translation>
    </message>
    <message>
      <source>Compare with the map</source>
      <translation>与地图比对</translation>
    </message>
    <message>
      <source>Computer, with relays</source>
      <translation>计算机联锁（继电执行）</translation>
    </message>
    <message>
      <source>Confirm</source>
      <translation>确认</translation>
    </message>
    <message>
      <source>Confirm hook {}</source>
      <translation>确认第 {} 钩</translation>
    </message>
    <message>
      <source>Confirm how the points lie, under Unlock</source>
      <translation>请按“解锁”确认道岔位置</translation>
    </message>
    <message>
      <source>Confirm the hook, or enter the consist</source>
      <translation>请确认本钩作业，或输入编组</translation>
    </message>
    <message>
      <source>Confirm was pressed</source>
      <translation>按下确认键</translation>
    </message>
    <message>
      <source>Confirm what it shows</source>
      <translation>确认当前状态</translation>
    </message>
    <message>
      <source>Confirmed after {value:.1f} s: {what}</source>
      <translation>{value:.1f}秒后确认：{what}</translation>
    </message>
    <message>
      <source>Confirmed as checked.</source>
      <translation>已确认核对完毕。</translation>
    </message>
    <message>
      <source>Confirmed by</source>
      <translation>确认人</translation>
    </message>
    <message>
      <source>Connect a loudspeaker, and check the sound card and the voice clips.</source>
      <translation>请连接扬声器，并检查声卡和语音文件。</translation>
    </message>
    <message>
      <source>Connect all hoses</source>
      <translation>连接全部软管</translation>
    </message>
    <message>
      <source>Consist</source>
      <translation>编组</translation>
    </message>
    <message>
      <source>Consist foul</source>
      <translation>车列侵限</translation>
    </message>
    <message>
      <source>Console</source>
      <translation>控制台</translation>
    </message>
    <message>
      <source>Control changes ends only at rest.</source>
      <translation>只能在停车时换端。</translation>
    </message>
    <message>
      <source>Control has changed ends</source>
      <translation>操纵端已切换</translation>
    </message>
    <message>
      <source>Control unit</source>
      <translation>控车单元</translation>
    </message>
    <message>
      <source>Coordinate system</source>
      <translation>坐标系</translation>
    </message>
    <message>
      <source>Copy from TAX</source>
      <translation>取自 TAX 箱</translation>
    </message>
    <message>
      <source>Correct each, or mark it 备用 (spare).</source>
      <translation>请逐行更正，或标为备用。</translation>
    </message>
    <message>
      <source>Correct the point table. Until then they read as restrictive.</source>
      <translation>请更正码位表。在此之前它们按限制状态处理。</translation>
    </message>
    <message>
      <source>Corrections {} s old</source>
      <translation>差分龄期 {} s</translation>
    </message>
    <message>
      <source>Count from the map</source>
      <translation>按站场图统计</translation>
    </message>
    <message>
      <source>Counts and choices</source>
      <translation>数量与选项</translation>
    </message>
    <message>
      <source>Couple</source>
      <translation>连接</translation>
    </message>
    <message>
      <source>Couple and detach</source>
      <translation>摘挂</translation>
    </message>
    <message>
      <source>Couple at no more than {kmh:g} km/h.</source>
      <translation>连挂速度不得超过{kmh:g} km/h。</translation>
    </message>
    <message>
      <source>Coupled at {value:.1f} km/h</source>
      <translation>连挂速度{value:.1f} km/h</translation>
    </message>
    <message>
      <source>Coupled {wagons} wagons at {speed:.1f} km/h</source>
      <translation>以 {speed:.1f} km/h 连挂 {wagons} 辆</translation>
    </message>
    <message>
      <source>Credit</source>
      <translation>数据来源</translation>
    </message>
    <message>
      <source>Crest ahead</source>
      <translation>前方峰顶</translation>
    </message>
    <message>
      <source>Crest {} needs signal {}. Give it another first, or delete it too.</source>
      <translation>峰顶 {} 需要信号机 {}。请先为其另选一架，或一并删除。</translation>
    </message>
    <message>
      <source>Current</source>
      <translation>电流</translation>
    </message>
    <message>
      <source>Curve</source>
      <translation>曲线</translation>
    </message>
    <message>
      <source>Curve, m</source>
      <translation>按曲线（m）</translation>
    </message>
    <message>
      <source>Cut a link</source>
      <translation>通信中断</translation>
    </message>
    <message>
      <source>Cycle</source>
      <translation>周期</translation>
    </message>
    <message>
      <source>Cycles were lost while the disk had failed</source>
      <translation>磁盘故障期间有记录丢失</translation>
    </message>
    <message>
      <source>DC point machines</source>
      <translation>直流转辙机</translation>
    </message>
    <message>
      <source>DC point machines moving at once</source>
      <translation>同时动作的直流转辙机</translation>
    </message>
    <message>
      <source>DGNSS</source>
      <translation>差分</translation>
    </message>
    <message>
      <source>DMI is lost</source>
      <translation>显示器故障</translation>
    </message>
    <message>
      <source>DTM gives a local datum; {}</source>
      <translation>DTM 语句给出的是地方基准；{}</translation>
    </message>
    <message>
      <source>Data</source>
      <translation>数据版本</translation>
    </message>
    <message>
      <source>Data storage unit</source>
      <translation>数据存储单元</translation>
    </message>
    <message>
      <source>Data: maps {}, settings {}, records {}</source>
      <translation>数据格式：站场图 {}，设置 {}，记录 {}</translation>
    </message>
    <message>
      <source>Date</source>
      <translation>日期</translation>
    </message>
    <message>
      <source>Datum shift</source>
      <translation>基准转换参数</translation>
    </message>
    <message>
      <source>Day</source>
      <translation>白天</translation>
    </message>
    <message>
      <source>Dead end</source>
      <translation>尽头线</translation>
    </message>
    <message>
      <source>Dead end ahead</source>
      <translation>前方尽头线</translation>
    </message>
    <message>
      <source>Deducted</source>
      <translation>扣分</translation>
    </message>
    <message>
      <source>Degraded</source>
      <translation>故障降级</translation>
    </message>
    <message>
      <source>Delay</source>
      <translation>时延</translation>
    </message>
    <message>
      <source>Delete</source>
      <translation>删除</translation>
    </message>
    <message>
      <source>Delete a view</source>
      <translation>删除视图</translation>
    </message>
    <message>
      <source>Delete it</source>
      <translation>删除它</translation>
    </message>
    <message>
      <source>Delete the invented signals and sections</source>
      <translation>删除虚构的信号机和区段</translation>
    </message>
    <message>
      <source>Departures</source>
      <translation>发车建议</translation>
    </message>
    <message>
      <source>Depot</source>
      <translation>站段设备</translation>
    </message>
    <message>
      <source>Depot tests</source>
      <translation>库检</translation>
    </message>
    <message>
      <source>Derailer</source>
      <translation>脱轨器</translation>
    </message>
    <message>
      <source>Derailer or stop block ahead</source>
      <translation>前方脱轨器或活动车挡</translation>
    </message>
    <message>
      <source>Designed</source>
      <translation>设计值</translation>
    </message>
    <message>
      <source>Destination</source>
      <translation>目的地址</translation>
    </message>
    <message>
      <source>Detach</source>
      <translation>摘车</translation>
    </message>
    <message>
      <source>Detached {wagons} wagons</source>
      <translation>摘下 {wagons} 辆</translation>
    </message>
    <message>
      <source>Device</source>
      <translation>设备</translation>
    </message>
    <message>
      <source>Device or yard</source>
      <translation>设备或站场</translation>
    </message>
    <message>
      <source>Device {}</source>
      <translation>设备 {}</translation>
    </message>
    <message>
      <source>Devices</source>
      <translation>设备状态</translation>
    </message>
    <message>
      <source>Devices and users</source>
      <translation>设备与用户</translation>
    </message>
    <message>
      <source>Did not go over</source>
      <translation>未转换到位</translation>
    </message>
    <message>
      <source>Differs from ours</source>
      <translation>与本机不一致</translation>
    </message>
    <message>
      <source>Direction</source>
      <translation>方向</translation>
    </message>
    <message>
      <source>Direction corrected by satellite</source>
      <translation>方向已按卫星定位修正</translation>
    </message>
    <message>
      <source>Discard</source>
      <translation>作废</translation>
    </message>
    <message>
      <source>Discard a plan</source>
      <translation>丢弃计划</translation>
    </message>
    <message>
      <source>Discard plan {}, which has not been sent?</source>
      <translation>计划 {} 尚未发送，确定作废？</translation>
    </message>
    <message>
      <source>Discarded plan {}.</source>
      <translation>计划 {} 已作废。</translation>
    </message>
    <message>
      <source>Disk</source>
      <translation>磁盘</translation>
    </message>
    <message>
      <source>Disk is full</source>
      <translation>磁盘已满</translation>
    </message>
    <message>
      <source>Disk space</source>
      <translation>磁盘空间</translation>
    </message>
    <message>
      <source>Display</source>
      <translation>显示器</translation>
    </message>
    <message>
      <source>Display lost: supervision is withdrawn</source>
      <translation>显示器通信中断：已退出监控</translation>
    </message>
    <message>
      <source>Distance</source>
      <translation>距离</translation>
    </message>
    <message>
      <source>Distance unknown</source>
      <translation>距离未知</translation>
    </message>
    <message>
      <source>Distance unknown: press Confirm, drive on sight</source>
      <translation>距离未知，请确认并注意瞭望</translation>
    </message>
    <message>
      <source>Do not leave the depot. Check the control unit, its cut-out switch and the valve.</source>
      <translation>不得出库。请检查控车单元、隔离开关和电磁阀。</translation>
    </message>
    <message>
      <source>Do not move. Have the brake output mended, then test the brakes too.</source>
      <translation>不得动车。修复制动输出后，重新进行含制动的自检。</translation>
    </message>
    <message>
      <source>Done at</source>
      <translation>完成时间</translation>
    </message>
    <message>
      <source>Done from</source>
      <translation>操作来源</translation>
    </message>
    <message>
      <source>Done; keep the consist</source>
      <translation>已完成，编组不变</translation>
    </message>
    <message>
      <source>Done; now {} wagons</source>
      <translation>已完成，现有 {} 辆</translation>
    </message>
    <message>
      <source>Doubt, m</source>
      <translation>不确定度（m）</translation>
    </message>
    <message>
      <source>Draw further up.</source>
      <translation>还差一段，请继续靠近。</translation>
    </message>
    <message>
      <source>Draw out</source>
      <translation>牵出</translation>
    </message>
    <message>
      <source>Draw track</source>
      <translation>绘制线路</translation>
    </message>
    <message>
      <source>Draw up to the buffer stop</source>
      <translation>尽头线解锁</translation>
    </message>
    <message>
      <source>Draw up to the signal</source>
      <translation>靠标解锁</translation>
    </message>
    <message>
      <source>Drifted: {}</source>
      <translation>已偏移：{}</translation>
    </message>
    <message>
      <source>Drive by the hump signal.</source>
      <translation>请按驼峰信号驾驶。</translation>
    </message>
    <message>
      <source>Drive every road twice. The corrections must be in CGCS2000, which lies about 0.8 m from WGS 84.</source>
      <translation>每条股道请走行两遍。差分改正数须采用 CGCS2000，它与 WGS 84 相差约 0.8 m。</translation>
    </message>
    <message>
      <source>Drive it (F5)</source>
      <translation>试驾（F5）</translation>
    </message>
    <message>
      <source>Driver</source>
      <translation>司机</translation>
    </message>
    <message>
      <source>Driver {}</source>
      <translation>司机 {}</translation>
    </message>
    <message>
      <source>Driver's actions</source>
      <translation>司机操作</translation>
    </message>
    <message>
      <source>Driver's number</source>
      <translation>司机号</translation>
    </message>
    <message>
      <source>Drivers</source>
      <translation>司机名册</translation>
    </message>
    <message>
      <source>Driving mode</source>
      <translation>驾驶模式</translation>
    </message>
    <message>
      <source>Duration</source>
      <translation>时长</translation>
    </message>
    <message>
      <source>Duty officer</source>
      <translation>值班员</translation>
    </message>
    <message>
      <source>EMERGENCY</source>
      <translation>紧急制动</translation>
    </message>
    <message>
      <source>Each cab's locomotive and wagons</source>
      <translation>各车载设备的机车和车辆型号</translation>
    </message>
    <message>
      <source>Each contact agrees with its coil.</source>
      <translation>各接点与线圈状态一致。</translation>
    </message>
    <message>
      <source>Earlier</source>
      <translation>此前</translation>
    </message>
    <message>
      <source>Edge of map</source>
      <translation>地图边界</translation>
    </message>
    <message>
      <source>Edge of the map ahead</source>
      <translation>前方地图边界</translation>
    </message>
    <message>
      <source>Electric</source>
      <translation>电力机车</translation>
    </message>
    <message>
      <source>Emergency</source>
      <translation>紧急</translation>
    </message>
    <message>
      <source>Emergency brake</source>
      <translation>紧急制动</translation>
    </message>
    <message>
      <source>Emergency brake  (X)</source>
      <translation>紧急制动（X）</translation>
    </message>
    <message>
      <source>Emergency brake at {value:.1f} km/h: {what}</source>
      <translation>{value:.1f} km/h时紧急制动：{what}</translation>
    </message>
    <message>
      <source>Emergency brakes</source>
      <translation>紧急制动</translation>
    </message>
    <message>
      <source>Emergency relay</source>
      <translation>紧急制动继电器</translation>
    </message>
    <message>
      <source>Emergency stop</source>
      <translation>紧急停车</translation>
    </message>
    <message>
      <source>Emergency stop from the shunter</source>
      <translation>调车信令：紧急停车</translation>
    </message>
    <message>
      <source>Emergency {}</source>
      <translation>紧急停车{}号</translation>
    </message>
    <message>
      <source>Emergency-brake speed</source>
      <translation>紧急制动触发速度</translation>
    </message>
    <message>
      <source>Empty</source>
      <translation>空车</translation>
    </message>
    <message>
      <source>Empty block force, kN</source>
      <translation>空车闸瓦压力（kN）</translation>
    </message>
    <message>
      <source>Empty cab</source>
      <translation>演示：无人</translation>
    </message>
    <message>
      <source>Empty mass, t</source>
      <translation>空车质量（t）</translation>
    </message>
    <message>
      <source>End leave</source>
      <translation>取消出站</translation>
    </message>
    <message>
      <source>End of following</source>
      <translation>跟踪出站终点</translation>
    </message>
    <message>
      <source>End of the following move ahead</source>
      <translation>前方跟踪出站终点</translation>
    </message>
    <message>
      <source>End of the overhead line ahead</source>
      <translation>前方接触网终点</translation>
    </message>
    <message>
      <source>End of wire</source>
      <translation>接触网终点</translation>
    </message>
    <message>
      <source>End prompts</source>
      <translation>结束提示</translation>
    </message>
    <message>
      <source>End the lesson</source>
      <translation>结束本课</translation>
    </message>
    <message>
      <source>End {}</source>
      <translation>{} 端</translation>
    </message>
    <message>
      <source>Ended the leave of locomotive {}.</source>
      <translation>已取消机车 {} 的出站许可。</translation>
    </message>
    <message>
      <source>Ended with no indication</source>
      <translation>转换后无表示</translation>
    </message>
    <message>
      <source>Ends</source>
      <translation>结束时间</translation>
    </message>
    <message>
      <source>Engine</source>
      <translation>机车</translation>
    </message>
    <message>
      <source>Engineer</source>
      <translation>工程师</translation>
    </message>
    <message>
      <source>Enrol</source>
      <translation>登记</translation>
    </message>
    <message>
      <source>Enrol the drivers, or copy the site's roster here.</source>
      <translation>请登记司机，或将本站的司机名册复制到本机。</translation>
    </message>
    <message>
      <source>Enter</source>
      <translation>输入</translation>
    </message>
    <message>
      <source>Enter section work</source>
      <translation>输入区间作业参数</translation>
    </message>
    <message>
      <source>Enter the consist</source>
      <translation>请输入编组</translation>
    </message>
    <message>
      <source>Enter the consist before moving</source>
      <translation>请先输入编组</translation>
    </message>
    <message>
      <source>Enter the consist on the DMI and press Confirm, or the brake stays on.</source>
      <translation>请在司机显示器上输入编组并按确认，否则制动不会缓解。</translation>
    </message>
    <message>
      <source>Enter the consist on the DMI for me</source>
      <translation>摘挂后自动在DMI上输入编组</translation>
    </message>
    <message>
      <source>Enter the section work, under Mode</source>
      <translation>请在“模式”中输入区间作业参数</translation>
    </message>
    <message>
      <source>Enter your name first.</source>
      <translation>请先输入姓名。</translation>
    </message>
    <message>
      <source>Entered {} wagons on {}, from {} to {} m.</source>
      <translation>已录入停留车 {} 辆，位于{} {} 至 {} m。</translation>
    </message>
    <message>
      <source>Entries</source>
      <translation>输入</translation>
    </message>
    <message>
      <source>Entry accepted</source>
      <translation>输入有效</translation>
    </message>
    <message>
      <source>Equipment</source>
      <translation>信号设备</translation>
    </message>
    <message>
      <source>Equipment history</source>
      <translation>设备历史数据</translation>
    </message>
    <message>
      <source>Event</source>
      <translation>事件</translation>
    </message>
    <message>
      <source>Events</source>
      <translation>事件</translation>
    </message>
    <message>
      <source>Every base station</source>
      <translation>全部基准站</translation>
    </message>
    <message>
      <source>Every count is the map's.</source>
      <translation>各项数量均与站场图一致。</translation>
    </message>
    <message>
      <source>Every event</source>
      <translation>全部事件</translation>
    </message>
    <message>
      <source>Every hook is in {}, so the tracks do not name it.</source>
      <translation>各钩均在{}，股道名称中不再注明场别。</translation>
    </message>
    <message>
      <source>Every locomotive</source>
      <translation>全部机车</translation>
    </message>
    <message>
      <source>Every step is done.</source>
      <translation>全部步骤已完成。</translation>
    </message>
    <message>
      <source>Every train has left.</source>
      <translation>列车已全部发出。</translation>
    </message>
    <message>
      <source>Expected</source>
      <translation>预期</translation>
    </message>
    <message>
      <source>Expected {}, got {} - at {}</source>
      <translation>应为 {}，却是 {}，位于 {}</translation>
    </message>
    <message>
      <source>Expecting property name enclosed in double quotes</source>
      <translation>此处应为用英文双引号括起的属性名</translation>
    </message>
    <message>
      <source>Expecting value</source>
      <translation>此处应有一个值</translation>
    </message>
    <message>
      <source>Expecting {} delimiter</source>
      <translation>此处应有英文的 {}</translation>
    </message>
    <message>
      <source>Explosives</source>
      <translation>爆炸品</translation>
    </message>
    <message>
      <source>Export</source>
      <translation>导出</translation>
    </message>
    <message>
      <source>Extra data</source>
      <translation>末尾有多余的内容</translation>
    </message>
    <message>
      <source>FAILED</source>
      <translation>主机故障</translation>
    </message>
    <message>
      <source>Factor on the total</source>
      <translation>总容量系数</translation>
    </message>
    <message>
      <source>Fail the turnout</source>
      <translation>使该道岔失去表示</translation>
    </message>
    <message>
      <source>Failed</source>
      <translation>不合格</translation>
    </message>
    <message>
      <source>Failed equipment</source>
      <translation>设备故障</translation>
    </message>
    <message>
      <source>Failed: its folder is missing or not mounted</source>
      <translation>失败：备份目录不存在或磁盘未挂载</translation>
    </message>
    <message>
      <source>Failed: see the service's log</source>
      <translation>失败：请查看服务日志</translation>
    </message>
    <message>
      <source>Failed: the file holds less than its backup, which is kept</source>
      <translation>失败：文件内容少于备份，已保留原备份</translation>
    </message>
    <message>
      <source>Failed: the file is damaged; restart the service to restore it</source>
      <translation>失败：文件已损坏，请重启服务以恢复</translation>
    </message>
    <message>
      <source>Falling towards its limit</source>
      <translation>持续下降，趋近下限</translation>
    </message>
    <message>
      <source>False fix</source>
      <translation>错误固定解</translation>
    </message>
    <message>
      <source>Fault</source>
      <translation>故障</translation>
    </message>
    <message>
      <source>Fault stop</source>
      <translation>故障停车</translation>
    </message>
    <message>
      <source>Faults</source>
      <translation>故障</translation>
    </message>
    <message>
      <source>Faults and wrong entries</source>
      <translation>故障与错误输入</translation>
    </message>
    <message>
      <source>Feed: {}</source>
      <translation>采集接口：{}</translation>
    </message>
    <message>
      <source>Feeds</source>
      <translation>接口</translation>
    </message>
    <message>
      <source>Fetching</source>
      <translation>下载中</translation>
    </message>
    <message>
      <source>Figures from</source>
      <translation>参数取自</translation>
    </message>
    <message>
      <source>Filament alarm</source>
      <translation>灯丝报警</translation>
    </message>
    <message>
      <source>File</source>
      <translation>文件</translation>
    </message>
    <message>
      <source>File name too long</source>
      <translation>文件名过长</translation>
    </message>
    <message>
      <source>Files</source>
      <translation>文件数</translation>
    </message>
    <message>
      <source>Files left out: {}. {}</source>
      <translation>有{}个文件未能读取。{}</translation>
    </message>
    <message>
      <source>Files that cannot be collected</source>
      <translation>无法收集的文件</translation>
    </message>
    <message>
      <source>File…</source>
      <translation>文件…</translation>
    </message>
    <message>
      <source>Find by name</source>
      <translation>按名称查找</translation>
    </message>
    <message>
      <source>Find faults</source>
      <translation>展开故障</translation>
    </message>
    <message>
      <source>Finding</source>
      <translation>情况</translation>
    </message>
    <message>
      <source>Findings</source>
      <translation>异常项</translation>
    </message>
    <message>
      <source>Finished</source>
      <translation>已完成</translation>
    </message>
    <message>
      <source>Finished at {}, in {}</source>
      <translation>{} 完成，用时 {}</translation>
    </message>
    <message>
      <source>First cause</source>
      <translation>起因</translation>
    </message>
    <message>
      <source>First cause: {}</source>
      <translation>起因：{}</translation>
    </message>
    <message>
      <source>First causes</source>
      <translation>起因统计</translation>
    </message>
    <message>
      <source>Fitted</source>
      <translation>设置</translation>
    </message>
    <message>
      <source>Five cars</source>
      <translation>五车</translation>
    </message>
    <message>
      <source>Flashing green</source>
      <translation>绿闪</translation>
    </message>
    <message>
      <source>Flashing red</source>
      <translation>红闪</translation>
    </message>
    <message>
      <source>Flashing white</source>
      <translation>月白闪</translation>
    </message>
    <message>
      <source>Flashing yellow</source>
      <translation>黄闪</translation>
    </message>
    <message>
      <source>Fleet</source>
      <translation>设备总览</translation>
    </message>
    <message>
      <source>Fleet report</source>
      <translation>运行报表</translation>
    </message>
    <message>
      <source>Float</source>
      <translation>浮点解</translation>
    </message>
    <message>
      <source>Float fix</source>
      <translation>浮点解</translation>
    </message>
    <message>
      <source>Flows</source>
      <translation>数据流</translation>
    </message>
    <message>
      <source>Folder…</source>
      <translation>文件夹…</translation>
    </message>
    <message>
      <source>Follow</source>
      <translation>跟随机车</translation>
    </message>
    <message>
      <source>Follow each hint to the end.</source>
      <translation>按提示做完每一步。</translation>
    </message>
    <message>
      <source>Following a train</source>
      <translation>跟踪出站</translation>
    </message>
    <message>
      <source>For</source>
      <translation>对象</translation>
    </message>
    <message>
      <source>For moves</source>
      <translation>防护方向</translation>
    </message>
    <message>
      <source>For the role {}, only the rights of keys and passwords are tested.</source>
      <translation>对于角色 {}，仅检查密钥和密码文件的权限。</translation>
    </message>
    <message>
      <source>For these devices, or for all</source>
      <translation>指定设备，留空为全部</translation>
    </message>
    <message>
      <source>Foreman</source>
      <translation>调车长</translation>
    </message>
    <message>
      <source>Format</source>
      <translation>格式</translation>
    </message>
    <message>
      <source>Former wagons still count: draw away, or re-enter</source>
      <translation>原有车辆仍计入车列：请拉开，或再次输入编组</translation>
    </message>
    <message>
      <source>Formula</source>
      <translation>公式</translation>
    </message>
    <message>
      <source>Forward</source>
      <translation>前进</translation>
    </message>
    <message>
      <source>Found: {}</source>
      <translation>找到 {} 条</translation>
    </message>
    <message>
      <source>Frames</source>
      <translation>帧数</translation>
    </message>
    <message>
      <source>Frames have {} bytes, but the table has {}. End the table with a spare row at {}.7.</source>
      <translation>每帧有 {} 字节，而码位表有 {} 字节。请在 {}.7 处加一行备用位作为表尾。</translation>
    </message>
    <message>
      <source>Free</source>
      <translation>空闲</translation>
    </message>
    <message>
      <source>Free practice</source>
      <translation>自由练习</translation>
    </message>
    <message>
      <source>Frog number</source>
      <translation>辙叉号数</translation>
    </message>
    <message>
      <source>From</source>
      <translation>发送端</translation>
    </message>
    <message>
      <source>From and to</source>
      <translation>指定起止</translation>
    </message>
    <message>
      <source>From the post, in km: 12.345</source>
      <translation>起点里程（km），如 12.345</translation>
    </message>
    <message>
      <source>From the station system, for locomotive {}</source>
      <translation>来自车站信息系统，调机 {}</translation>
    </message>
    <message>
      <source>From, as hours and minutes: 0830</source>
      <translation>开始时分，如 0830</translation>
    </message>
    <message>
      <source>From, m</source>
      <translation>起点（m）</translation>
    </message>
    <message>
      <source>Front</source>
      <translation>前端</translation>
    </message>
    <message>
      <source>Front end to the right ▶</source>
      <translation>前端朝右 ▶</translation>
    </message>
    <message>
      <source>Full screen</source>
      <translation>全屏</translation>
    </message>
    <message>
      <source>Further warnings: {}.</source>
      <translation>另有 {} 条提示。</translation>
    </message>
    <message>
      <source>Fuse alarm</source>
      <translation>熔丝报警</translation>
    </message>
    <message>
      <source>GST is slow</source>
      <translation>GST输出慢</translation>
    </message>
    <message>
      <source>Gaining speed too fast</source>
      <translation>加速过快</translation>
    </message>
    <message>
      <source>Gaps</source>
      <translation>中断次数</translation>
    </message>
    <message>
      <source>Gases</source>
      <translation>气体</translation>
    </message>
    <message>
      <source>General</source>
      <translation>概况</translation>
    </message>
    <message>
      <source>Geographic</source>
      <translation>地理视图</translation>
    </message>
    <message>
      <source>Give a speed from {} to {} km/h.</source>
      <translation>限速应为 {} 至 {} km/h。</translation>
    </message>
    <message>
      <source>Give a time from 1 to {} minutes.</source>
      <translation>时间应为 1 至 {} 分钟。</translation>
    </message>
    <message>
      <source>Give it bits at the end of the code table</source>
      <translation>在码位表末尾为其分配码位</translation>
    </message>
    <message>
      <source>Give the NATS user shuntguard a password, and give --bus-password FILE.</source>
      <translation>请为 NATS 用户 shuntguard 设置密码，并加上 --bus-password FILE。</translation>
    </message>
    <message>
      <source>Give two different posts. Every post must lie between {} and {}.</source>
      <translation>起止公里标不能相同，且所有公里标须在 {} 至 {} 之间。</translation>
    </message>
    <message>
      <source>Go aside</source>
      <translation>去禁溜/迂回</translation>
    </message>
    <message>
      <source>Go below</source>
      <translation>下峰</translation>
    </message>
    <message>
      <source>Go outside</source>
      <translation>出站调车</translation>
    </message>
    <message>
      <source>Good</source>
      <translation>良好</translation>
    </message>
    <message>
      <source>Gradients</source>
      <translation>坡度</translation>
    </message>
    <message>
      <source>Gross mass, t</source>
      <translation>总重（t）</translation>
    </message>
    <message>
      <source>Ground</source>
      <translation>地面</translation>
    </message>
    <message>
      <source>Ground A</source>
      <translation>地面 A 机</translation>
    </message>
    <message>
      <source>Ground B</source>
      <translation>地面 B 机</translation>
    </message>
    <message>
      <source>Ground host</source>
      <translation>地面主机</translation>
    </message>
    <message>
      <source>Ground host {}</source>
      <translation>地面主机 {}</translation>
    </message>
    <message>
      <source>Ground host {} cannot back up its records.</source>
      <translation>地面主机 {} 无法备份记录。</translation>
    </message>
    <message>
      <source>Ground host {} does not answer.</source>
      <translation>地面主机 {} 无应答。</translation>
    </message>
    <message>
      <source>Ground host {} does not hear the station system ({}).</source>
      <translation>地面主机 {} 与车站信息系统通信中断（{}）。</translation>
    </message>
    <message>
      <source>Ground host {} had lost its audit trail, and has taken what it could from its backup.</source>
      <translation>地面主机 {} 的操作记录曾丢失，已尽量从备份恢复。</translation>
    </message>
    <message>
      <source>Ground host {} had lost its ledger, and has its backup. Check what is in force.</source>
      <translation>地面主机 {} 的台账曾丢失，已从备份恢复。请核对现行防护。</translation>
    </message>
    <message>
      <source>Ground host {} has a mistake in its settings. It cannot revoke a device, or start again.</source>
      <translation>地面主机 {} 的配置有错误，无法吊销设备，也无法重新启动。</translation>
    </message>
    <message>
      <source>Ground host {} has lost the feed {}.</source>
      <translation>地面主机 {} 的采集接口 {} 中断。</translation>
    </message>
    <message>
      <source>Ground host {} has no key for {}, and keeps it out.</source>
      <translation>地面主机 {} 没有 {} 的密钥，已拒绝其接入。</translation>
    </message>
    <message>
      <source>Ground host {} is not heard on network {}.</source>
      <translation>地面主机 {} 的网络 {} 中断。</translation>
    </message>
    <message>
      <source>Ground host {} started alone, so its ledger may be old. Check wagons and plans.</source>
      <translation>地面主机 {} 单机启动，台账可能不是最新的。请核对停留车和计划。</translation>
    </message>
    <message>
      <source>Ground host {}, network {}</source>
      <translation>地面主机 {}，网络 {}</translation>
    </message>
    <message>
      <source>Ground link</source>
      <translation>车地通信</translation>
    </message>
    <message>
      <source>Ground link flaps</source>
      <translation>车地链路时通时断</translation>
    </message>
    <message>
      <source>Ground link lost: press Confirm</source>
      <translation>地面通信中断，请确认</translation>
    </message>
    <message>
      <source>Ground link lost: signals come by radio</source>
      <translation>地面通信中断：已改用电台接收信号</translation>
    </message>
    <message>
      <source>Group</source>
      <translation>分组</translation>
    </message>
    <message>
      <source>Guard on</source>
      <translation>尽头线启动</translation>
    </message>
    <message>
      <source>Guard stop</source>
      <translation>尽头线停车</translation>
    </message>
    <message>
      <source>Guard unlock</source>
      <translation>尽头线解锁</translation>
    </message>
    <message>
      <source>HELP</source>
      <translation>求助</translation>
    </message>
    <message>
      <source>Halt</source>
      <translation>停车</translation>
    </message>
    <message>
      <source>Hand area</source>
      <translation>非集中区</translation>
    </message>
    <message>
      <source>Hand over</source>
      <translation>放权</translation>
    </message>
    <message>
      <source>Hand points: the shunter checks each one</source>
      <translation>非集中区：由调车人员逐一确认道岔</translation>
    </message>
    <message>
      <source>Handed over to remote control</source>
      <translation>已转入信令遥控</translation>
    </message>
    <message>
      <source>Handle backward</source>
      <translation>手柄置后退位</translation>
    </message>
    <message>
      <source>Handle forward</source>
      <translation>手柄置前进位</translation>
    </message>
    <message>
      <source>Handle in neutral</source>
      <translation>手柄置中立位</translation>
    </message>
    <message>
      <source>Handle unknown</source>
      <translation>手柄位置不明</translation>
    </message>
    <message>
      <source>Handset {}</source>
      <translation>{} 号手持台</translation>
    </message>
    <message>
      <source>Handset {} gave locomotive {} an emergency stop.</source>
      <translation>{} 号手持台对机车 {} 发出紧急停车。</translation>
    </message>
    <message>
      <source>Handset {} holds locomotive {}. Has its shunter said that it has failed, and that all are clear?</source>
      <translation>{} 号手持台对机车 {} 的紧急停车尚未解锁。该调车人员是否已报告手持台故障，且人员已全部撤离？</translation>
    </message>
    <message>
      <source>Handset {} unlocked its emergency stop of locomotive {}.</source>
      <translation>{} 号手持台已解锁对机车 {} 的紧急停车。</translation>
    </message>
    <message>
      <source>Has the shunter seen that turnout {} lies normal?</source>
      <translation>调车人员是否已确认{}号道岔在定位？</translation>
    </message>
    <message>
      <source>Has the shunter seen that turnout {} lies reverse?</source>
      <translation>调车人员是否已确认{}号道岔在反位？</translation>
    </message>
    <message>
      <source>Haul {} from {}</source>
      <translation>牵引 {} 辆，自 {}</translation>
    </message>
    <message>
      <source>Hauling</source>
      <translation>牵引</translation>
    </message>
    <message>
      <source>Hauling {}</source>
      <translation>牵引 {} 辆</translation>
    </message>
    <message>
      <source>Have it give one, and name that as `heartbeat`.</source>
      <translation>请让它提供心跳，并写入 `heartbeat`。</translation>
    </message>
    <message>
      <source>Have it send {} with every fix.</source>
      <translation>请让它每次定位都输出 {}。</translation>
    </message>
    <message>
      <source>Have the {} wagons on {} gone? No move will be slowed for them.</source>
      <translation>这 {} 辆车已不在{}？删除后将不再对其限速。</translation>
    </message>
    <message>
      <source>Have you checked it, and put right what was wrong?</source>
      <translation>是否已核对并改正？</translation>
    </message>
    <message>
      <source>Head to tail</source>
      <translation>头尾通信</translation>
    </message>
    <message>
      <source>Heard</source>
      <translation>通信正常</translation>
    </message>
    <message>
      <source>Heard, but wrong</source>
      <translation>有数据但异常</translation>
    </message>
    <message>
      <source>Held</source>
      <translation>故障保持</translation>
    </message>
    <message>
      <source>Held by a fault: Confirm ends automatic control</source>
      <translation>故障停车：按确认退出自动控制</translation>
    </message>
    <message>
      <source>Help call: {}</source>
      <translation>召援：{}</translation>
    </message>
    <message>
      <source>Help calls</source>
      <translation>召援</translation>
    </message>
    <message>
      <source>Help calls cannot be stored. They go on, but a restart would lose them.</source>
      <translation>召援无法存盘。召援仍在处理，但重启后会丢失。</translation>
    </message>
    <message>
      <source>Help point</source>
      <translation>求助点</translation>
    </message>
    <message>
      <source>Hidden cells were read too, from row {} to row {}.</source>
      <translation>第 {} 行至第 {} 行中的隐藏单元格也已读入。</translation>
    </message>
    <message>
      <source>High</source>
      <translation>一级</translation>
    </message>
    <message>
      <source>History</source>
      <translation>历史</translation>
    </message>
    <message>
      <source>Hit the end of the track at {speed:.1f} km/h</source>
      <translation>以 {speed:.1f} km/h 撞上线路终端</translation>
    </message>
    <message>
      <source>Hold its settings against the equipment's own, and check its cable.</source>
      <translation>请核对其设置与设备是否一致，并检查线缆。</translation>
    </message>
    <message>
      <source>Hold the consist with the brake until it is under power.</source>
      <translation>加载之前，先用制动稳住车列。</translation>
    </message>
    <message>
      <source>Hold the map's code table, name and version against the sender's.</source>
      <translation>请核对地图与发送方的码位表、站名和版本。</translation>
    </message>
    <message>
      <source>Hook done</source>
      <translation>本钩完成</translation>
    </message>
    <message>
      <source>Hook times</source>
      <translation>钩分</translation>
    </message>
    <message>
      <source>Hook {} comes twice, or out of order.</source>
      <translation>第 {} 钩重复或顺序有误。</translation>
    </message>
    <message>
      <source>Hook {}:</source>
      <translation>第 {} 钩：</translation>
    </message>
    <message>
      <source>Hook's note</source>
      <translation>记事限速</translation>
    </message>
    <message>
      <source>Hooks</source>
      <translation>钩计划</translation>
    </message>
    <message>
      <source>Hooks stand side by side with no numbers, so their order is unclear.</source>
      <translation>钩计划左右并排且没有序号，无法确定顺序。</translation>
    </message>
    <message>
      <source>Hooks {}/{}</source>
      <translation>钩 {}/{}</translation>
    </message>
    <message>
      <source>Horn</source>
      <translation>鸣笛</translation>
    </message>
    <message>
      <source>Horn off</source>
      <translation>停止鸣笛</translation>
    </message>
    <message>
      <source>Hoses coupled</source>
      <translation>接风辆数</translation>
    </message>
    <message>
      <source>Host</source>
      <translation>主机</translation>
    </message>
    <message>
      <source>Host restarted</source>
      <translation>主机重启</translation>
    </message>
    <message>
      <source>Host {} down</source>
      <translation>{} 机故障</translation>
    </message>
    <message>
      <source>Host {} master</source>
      <translation>{} 机主用</translation>
    </message>
    <message>
      <source>Host {} standby</source>
      <translation>{} 机备用</translation>
    </message>
    <message>
      <source>Hours</source>
      <translation>小时</translation>
    </message>
    <message>
      <source>Hours heard</source>
      <translation>在线小时</translation>
    </message>
    <message>
      <source>Hours moving</source>
      <translation>走行小时</translation>
    </message>
    <message>
      <source>Hump control</source>
      <translation>推峰自控</translation>
    </message>
    <message>
      <source>Hump orders</source>
      <translation>驼峰命令</translation>
    </message>
    <message>
      <source>Hump panel</source>
      <translation>驼峰控制台</translation>
    </message>
    <message>
      <source>Hump signal</source>
      <translation>驼峰信号</translation>
    </message>
    <message>
      <source>Hump signal: stop</source>
      <translation>驼峰信号：停车</translation>
    </message>
    <message>
      <source>Hump system</source>
      <translation>驼峰系统</translation>
    </message>
    <message>
      <source>I/O module</source>
      <translation>输入输出模块</translation>
    </message>
    <message>
      <source>Idle time, s</source>
      <translation>空走时间（s）</translation>
    </message>
    <message>
      <source>Idle, s</source>
      <translation>空走（s）</translation>
    </message>
    <message>
      <source>If the clock is set by NTP, change positioning.latency_s to {}.</source>
      <translation>若本机已用 NTP 校时，请将 positioning.latency_s 改为 {}。</translation>
    </message>
    <message>
      <source>Import</source>
      <translation>导入</translation>
    </message>
    <message>
      <source>Import a survey of the yard, with its real signals.</source>
      <translation>请导入含实际信号机的站场测绘数据。</translation>
    </message>
    <message>
      <source>Import a table</source>
      <translation>导入码位表</translation>
    </message>
    <message>
      <source>Imported. The report is on the Sources page.</source>
      <translation>已导入。报告见“数据源”页。</translation>
    </message>
    <message>
      <source>In force</source>
      <translation>防护与停留车</translation>
    </message>
    <message>
      <source>In force: {}</source>
      <translation>当前：{}</translation>
    </message>
    <message>
      <source>In row {}, the method {} moves no wagons.</source>
      <translation>第 {} 行的作业方法“{}”不摘挂车辆。</translation>
    </message>
    <message>
      <source>In row {}, this is hidden and was not read: {}</source>
      <translation>第 {} 行的隐藏内容未读入：{}</translation>
    </message>
    <message>
      <source>In row {}, this is struck out and was not read: {}</source>
      <translation>第 {} 行带删除线的内容未读入：{}</translation>
    </message>
    <message>
      <source>In row {}, this was not read: {}</source>
      <translation>第 {} 行的以下内容未读入：{}</translation>
    </message>
    <message>
      <source>In the yard</source>
      <translation>站场</translation>
    </message>
    <message>
      <source>Incident report</source>
      <translation>事件分析报告</translation>
    </message>
    <message>
      <source>Indication transformers</source>
      <translation>道岔表示变压器</translation>
    </message>
    <message>
      <source>Indication voltages</source>
      <translation>道岔表示电压</translation>
    </message>
    <message>
      <source>Input module</source>
      <translation>输入模块</translation>
    </message>
    <message>
      <source>Input {}</source>
      <translation>输入 {}</translation>
    </message>
    <message>
      <source>Input/output error</source>
      <translation>磁盘读写错误</translation>
    </message>
    <message>
      <source>Install the same map on both.</source>
      <translation>请在双方安装同一地图。</translation>
    </message>
    <message>
      <source>Install the same release on both.</source>
      <translation>请在双方安装同一版本的程序。</translation>
    </message>
    <message>
      <source>Install this locomotive's own settings.</source>
      <translation>请安装本机车的配置。</translation>
    </message>
    <message>
      <source>Installed</source>
      <translation>已安装</translation>
    </message>
    <message>
      <source>Instructor</source>
      <translation>教员</translation>
    </message>
    <message>
      <source>Insulation</source>
      <translation>绝缘</translation>
    </message>
    <message>
      <source>Integrated automation</source>
      <translation>综合自动化</translation>
    </message>
    <message>
      <source>Interlocking</source>
      <translation>联锁</translation>
    </message>
    <message>
      <source>Interlocking computer</source>
      <translation>计算机联锁</translation>
    </message>
    <message>
      <source>Interlocking data lost: press Confirm</source>
      <translation>联锁信息中断，请确认</translation>
    </message>
    <message>
      <source>Interlocking feed</source>
      <translation>联锁信息</translation>
    </message>
    <message>
      <source>Interlocking's port</source>
      <translation>联锁串口</translation>
    </message>
    <message>
      <source>Intervention</source>
      <translation>防护动作</translation>
    </message>
    <message>
      <source>Interventions</source>
      <translation>防护动作</translation>
    </message>
    <message>
      <source>Invalid enum value {} - at {}</source>
      <translation>{} 不是 {} 可取的值</translation>
    </message>
    <message>
      <source>Invent signals and sections, for training</source>
      <translation>虚构信号机和区段，供培训使用</translation>
    </message>
    <message>
      <source>Invented</source>
      <translation>虚构</translation>
    </message>
    <message>
      <source>Is a directory</source>
      <translation>是文件夹</translation>
    </message>
    <message>
      <source>Is hook {}, {}, done?</source>
      <translation>第 {} 钩（{}）是否已完成？</translation>
    </message>
    <message>
      <source>Is locomotive {} on {} at {} m? It will be supervised from there.</source>
      <translation>机车 {} 确在{} {} m 处？将按此位置监控。</translation>
    </message>
    <message>
      <source>It acts above {} km/h there.</source>
      <translation>该处的动作速度为 {} km/h。</translation>
    </message>
    <message>
      <source>It answers.</source>
      <translation>应答正常。</translation>
    </message>
    <message>
      <source>It cannot move off: check the brakes and the load</source>
      <translation>无法起动：请检查制动和载重</translation>
    </message>
    <message>
      <source>It detaches {} wagons, but only {} are held.</source>
      <translation>摘 {} 辆，但机车只带有 {} 辆。</translation>
    </message>
    <message>
      <source>It does not drop.</source>
      <translation>不能落下。</translation>
    </message>
    <message>
      <source>It does not pick up.</source>
      <translation>不能吸起。</translation>
    </message>
    <message>
      <source>It failed, and none has passed since.</source>
      <translation>不合格，此后尚未试验合格。</translation>
    </message>
    <message>
      <source>It has a password.</source>
      <translation>已设密码。</translation>
    </message>
    <message>
      <source>It has lost its list of updates, and takes none</source>
      <translation>升级记录丢失，已停止接受升级</translation>
    </message>
    <message>
      <source>It has lost the yard's state</source>
      <translation>站场状态中断</translation>
    </message>
    <message>
      <source>It has more than {} rows.</source>
      <translation>超过 {} 行。</translation>
    </message>
    <message>
      <source>It has no heartbeat, so a frozen source would go unnoticed.</source>
      <translation>没有心跳，来源停止更新时无法发现。</translation>
    </message>
    <message>
      <source>It has not been set.</source>
      <translation>尚未校时。</translation>
    </message>
    <message>
      <source>It has {}; we have {}.</source>
      <translation>对方为 {}；本机为 {}。</translation>
    </message>
    <message>
      <source>It holds no hook. One reads 5道+12, or stands under 股道, 摘挂 and 辆数.</source>
      <translation>没有找到钩计划。应写作“5道+12”，或列在“股道、摘挂、辆数”表头之下。</translation>
    </message>
    <message>
      <source>It holds two plans, with {} and with {}. Keep one.</source>
      <translation>其中有两份计划（{} 和 {}）。请只保留一份。</translation>
    </message>
    <message>
      <source>It is in force, but no disk has taken it, so a power cut may undo it. Call maintenance.</source>
      <translation>已生效，但未能写入磁盘，断电后可能丢失。请通知维护人员。</translation>
    </message>
    <message>
      <source>It is longer than {} characters.</source>
      <translation>超过 {} 个字符。</translation>
    </message>
    <message>
      <source>It is not being heard.</source>
      <translation>机车通信中断。</translation>
    </message>
    <message>
      <source>It is off loopback, and has no password.</source>
      <translation>不在本机回环地址上，且未设密码。</translation>
    </message>
    <message>
      <source>It is on loopback.</source>
      <translation>在本机回环地址上。</translation>
    </message>
    <message>
      <source>It is past.</source>
      <translation>这是历史计划。</translation>
    </message>
    <message>
      <source>It is whole.</source>
      <translation>完好。</translation>
    </message>
    <message>
      <source>It only prompts for</source>
      <translation>仅提示</translation>
    </message>
    <message>
      <source>It sends no observations; check its antenna</source>
      <translation>未发出观测数据，请检查天线</translation>
    </message>
    <message>
      <source>It tracks no BeiDou satellite</source>
      <translation>未跟踪到北斗卫星</translation>
    </message>
    <message>
      <source>It uses Qt under the LGPL, and other free software. A package has each licence in its licences folder.</source>
      <translation>本软件依LGPL使用Qt，并使用其他自由软件。各许可证见安装包的licences文件夹。</translation>
    </message>
    <message>
      <source>It varies too much. Send less, and let no adapter or serial server hold bytes back.</source>
      <translation>波动过大。请减少输出，并避免转换器或串口服务器缓存数据。</translation>
    </message>
    <message>
      <source>It was damaged; check its disk</source>
      <translation>原备份已损坏，请检查备份磁盘</translation>
    </message>
    <message>
      <source>Item</source>
      <translation>项目</translation>
    </message>
    <message>
      <source>Items with findings</source>
      <translation>有异常的项目</translation>
    </message>
    <message>
      <source>Its address holds a log-in, which others can read in the list of processes.</source>
      <translation>地址中含有登录信息，其他用户可在进程列表中看到。</translation>
    </message>
    <message>
      <source>Its clock</source>
      <translation>对方时钟</translation>
    </message>
    <message>
      <source>Its copy is used: {}</source>
      <translation>已改用副本：{}</translation>
    </message>
    <message>
      <source>Its frames do not fit the map.</source>
      <translation>数据帧与地图不符。</translation>
    </message>
    <message>
      <source>Its hump signal</source>
      <translation>驼峰信号机</translation>
    </message>
    <message>
      <source>Its links</source>
      <translation>对外通信</translation>
    </message>
    <message>
      <source>Its list of updates was damaged, and the copy is used</source>
      <translation>升级记录损坏，已改用副本</translation>
    </message>
    <message>
      <source>Its map differed from the ground's for {}.</source>
      <translation>站场数据与地面不一致，持续 {}。</translation>
    </message>
    <message>
      <source>Its map is not the published one</source>
      <translation>地图与已发布的不一致</translation>
    </message>
    <message>
      <source>Its password appears here, once</source>
      <translation>密码在此显示，仅一次</translation>
    </message>
    <message>
      <source>Its plan is not finished.</source>
      <translation>现有计划尚未完成。</translation>
    </message>
    <message>
      <source>Its position is unknown, so AUTO cannot choose it</source>
      <translation>位置未知，AUTO 无法选用</translation>
    </message>
    <message>
      <source>Its program differed from the ground's for {}.</source>
      <translation>程序版本与地面不一致，持续 {}。</translation>
    </message>
    <message>
      <source>Its self-test fails; its log says why</source>
      <translation>自检未通过，原因见日志</translation>
    </message>
    <message>
      <source>Its server listens off loopback, and asks for no password.</source>
      <translation>其服务器在回环地址以外监听，且不要求密码。</translation>
    </message>
    <message>
      <source>Jitter</source>
      <translation>抖动</translation>
    </message>
    <message>
      <source>Job</source>
      <translation>作业名称</translation>
    </message>
    <message>
      <source>Join it to that track</source>
      <translation>接到该线路上</translation>
    </message>
    <message>
      <source>Join its tracks</source>
      <translation>合并两侧线路</translation>
    </message>
    <message>
      <source>Joint {} is not a plain joint between two tracks.</source>
      <translation>接头 {} 不是两条线路之间的普通接头。</translation>
    </message>
    <message>
      <source>Joint {} parts two sections or areas. Put both tracks in the same one first.</source>
      <translation>接头 {} 是两个区段或区域的分界。请先把两条线路归入同一个。</translation>
    </message>
    <message>
      <source>Keep it only in section {}</source>
      <translation>只保留在区段 {} 中</translation>
    </message>
    <message>
      <source>Keep the needle inside the arc.</source>
      <translation>指针不要超出外圈。</translation>
    </message>
    <message>
      <source>Key {}</source>
      <translation>密钥 {}</translation>
    </message>
    <message>
      <source>Keys</source>
      <translation>密钥</translation>
    </message>
    <message>
      <source>Kick</source>
      <translation>溜放</translation>
    </message>
    <message>
      <source>Kicked a cut of {wagons} at {speed:.1f} km/h</source>
      <translation>溜放 {wagons} 辆，速度 {speed:.1f} km/h</translation>
    </message>
    <message>
      <source>Kilometre posts, from and to</source>
      <translation>作业起止公里标</translation>
    </message>
    <message>
      <source>Kilometres</source>
      <translation>公里</translation>
    </message>
    <message>
      <source>Kind</source>
      <translation>类型</translation>
    </message>
    <message>
      <source>Kind of object</source>
      <translation>对象种类</translation>
    </message>
    <message>
      <source>Lamp</source>
      <translation>灯显</translation>
    </message>
    <message>
      <source>Lamp controller</source>
      <translation>灯显机控器</translation>
    </message>
    <message>
      <source>Lamp controller is stuck: press Confirm</source>
      <translation>灯显信令停止更新：请按确认</translation>
    </message>
    <message>
      <source>Lamp controller sticks</source>
      <translation>灯显控制器卡死</translation>
    </message>
    <message>
      <source>Lamp handset</source>
      <translation>灯显手持台</translation>
    </message>
    <message>
      <source>Lamp signal</source>
      <translation>调车信令</translation>
    </message>
    <message>
      <source>Lamp signal link lost: press Confirm</source>
      <translation>灯显通信中断，请确认</translation>
    </message>
    <message>
      <source>Lamp signals</source>
      <translation>灯显信令</translation>
    </message>
    <message>
      <source>Lamp-signal link</source>
      <translation>调车信令</translation>
    </message>
    <message>
      <source>Lamps lit at once</source>
      <translation>同时点亮的灯位</translation>
    </message>
    <message>
      <source>Last 30 days</source>
      <translation>最近 30 天</translation>
    </message>
    <message>
      <source>Last 7 days</source>
      <translation>最近 7 天</translation>
    </message>
    <message>
      <source>Last brake test</source>
      <translation>上次制动试验</translation>
    </message>
    <message>
      <source>Last on {}</source>
      <translation>最后位于 {}</translation>
    </message>
    <message>
      <source>Last sentence is late</source>
      <translation>末条语句延迟</translation>
    </message>
    <message>
      <source>Last ten minutes</source>
      <translation>最近十分钟</translation>
    </message>
    <message>
      <source>Last throw</source>
      <translation>最近一次转换</translation>
    </message>
    <message>
      <source>Lasting bias</source>
      <translation>持续偏差</translation>
    </message>
    <message>
      <source>Late driver</source>
      <translation>演示：迟缓</translation>
    </message>
    <message>
      <source>Latest day</source>
      <translation>最近一天</translation>
    </message>
    <message>
      <source>Latest shift</source>
      <translation>最近一班</translation>
    </message>
    <message>
      <source>Lay out again</source>
      <translation>重新布图</translation>
    </message>
    <message>
      <source>Layers of the rails</source>
      <translation>线路所在图层</translation>
    </message>
    <message>
      <source>Least</source>
      <translation>最小值</translation>
    </message>
    <message>
      <source>Leave to go outside: accept it, under Mode</source>
      <translation>收到出站调车许可：请按“模式”确认</translation>
    </message>
    <message>
      <source>Leave was accepted</source>
      <translation>接受出站许可</translation>
    </message>
    <message>
      <source>Left out: {}</source>
      <translation>未导入：{}</translation>
    </message>
    <message>
      <source>Length</source>
      <translation>长度</translation>
    </message>
    <message>
      <source>Length, in units of 11 m</source>
      <translation>换长</translation>
    </message>
    <message>
      <source>Length, m</source>
      <translation>长度（m）</translation>
    </message>
    <message>
      <source>Lesson</source>
      <translation>课目</translation>
    </message>
    <message>
      <source>Lessons</source>
      <translation>课程</translation>
    </message>
    <message>
      <source>Let locomotive {} beyond {} for {} min.</source>
      <translation>准许机车 {} 越出{}，限时 {} 分钟。</translation>
    </message>
    <message>
      <source>Let locomotive {} follow a train beyond {}, by {} m, for {} min.</source>
      <translation>准许机车 {} 跟踪出站，越过{}不超过 {} m，限时 {} 分钟。</translation>
    </message>
    <message>
      <source>Let {} outside</source>
      <translation>机车 {} 出站调车</translation>
    </message>
    <message>
      <source>Level crossing</source>
      <translation>道口</translation>
    </message>
    <message>
      <source>Level crossing: sound the horn</source>
      <translation>前方道口：请鸣笛</translation>
    </message>
    <message>
      <source>Lies normal</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>Lies reverse</source>
      <translation>反位</translation>
    </message>
    <message>
      <source>Life of {}</source>
      <translation>{} 的心跳</translation>
    </message>
    <message>
      <source>Lift</source>
      <translation>撤除</translation>
    </message>
    <message>
      <source>Lift it from the list of what is in force.</source>
      <translation>请在“防护与停留车”中解除。</translation>
    </message>
    <message>
      <source>Lift the limit of {} km/h on {}? {}</source>
      <translation>撤除 {} km/h 限速（{}）？{}</translation>
    </message>
    <message>
      <source>Lift the protection stop on {}? Is everyone clear? {}</source>
      <translation>撤除{} 的作业防护？人员是否已全部撤离？{}</translation>
    </message>
    <message>
      <source>Lifted the emergency stop of handset {} on locomotive {}.</source>
      <translation>已解除 {} 号手持台对机车 {} 的紧急停车。</translation>
    </message>
    <message>
      <source>Lifted the protection stop on {}.</source>
      <translation>已撤除{} 的作业防护。</translation>
    </message>
    <message>
      <source>Lifted {} km/h on {}.</source>
      <translation>已撤除 {} km/h 限速（{}）。</translation>
    </message>
    <message>
      <source>Light engine</source>
      <translation>单机</translation>
    </message>
    <message>
      <source>Light engine from {}</source>
      <translation>单机，自 {}</translation>
    </message>
    <message>
      <source>Limit</source>
      <translation>站界</translation>
    </message>
    <message>
      <source>Line frequency shift</source>
      <translation>区间移频</translation>
    </message>
    <message>
      <source>Line relays</source>
      <translation>区间继电器</translation>
    </message>
    <message>
      <source>Lineside electronic units</source>
      <translation>轨旁电子单元</translation>
    </message>
    <message>
      <source>Link</source>
      <translation>通信</translation>
    </message>
    <message>
      <source>Link between yards</source>
      <translation>场间联系</translation>
    </message>
    <message>
      <source>Link quality</source>
      <translation>通信质量</translation>
    </message>
    <message>
      <source>Link to the MSS</source>
      <translation>与 MSS 通信</translation>
    </message>
    <message>
      <source>Links</source>
      <translation>链路</translation>
    </message>
    <message>
      <source>List 1 to {} trains.</source>
      <translation>请列出 1 至 {} 列车。</translation>
    </message>
    <message>
      <source>List of updates</source>
      <translation>升级记录</translation>
    </message>
    <message>
      <source>List the waiting trains first.</source>
      <translation>请先列出待发列车。</translation>
    </message>
    <message>
      <source>List the waiting trains. This is advice, and nothing is sent to the interlocking.</source>
      <translation>请列出待发列车。本页仅供参考，不向联锁发送任何命令。</translation>
    </message>
    <message>
      <source>Listen</source>
      <translation>接收</translation>
    </message>
    <message>
      <source>Listeners</source>
      <translation>接收机车数</translation>
    </message>
    <message>
      <source>Live</source>
      <translation>实时</translation>
    </message>
    <message>
      <source>Load</source>
      <translation>装载</translation>
    </message>
    <message>
      <source>Loaded</source>
      <translation>重车</translation>
    </message>
    <message>
      <source>Loaded block force, kN</source>
      <translation>重车闸瓦压力（kN）</translation>
    </message>
    <message>
      <source>Loaded entered as empty</source>
      <translation>重车输成空车</translation>
    </message>
    <message>
      <source>Loaded mass, t</source>
      <translation>重车质量（t）</translation>
    </message>
    <message>
      <source>Loads, in VA</source>
      <translation>负载（VA）</translation>
    </message>
    <message>
      <source>Locate</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>Located</source>
      <translation>已定位</translation>
    </message>
    <message>
      <source>Locked out</source>
      <translation>已锁定</translation>
    </message>
    <message>
      <source>Loco</source>
      <translation>机车</translation>
    </message>
    <message>
      <source>Loco brake</source>
      <translation>单阀</translation>
    </message>
    <message>
      <source>Loco to crest</source>
      <translation>机车距峰顶</translation>
    </message>
    <message>
      <source>Locomotive</source>
      <translation>调机号</translation>
    </message>
    <message>
      <source>Locomotive brake {:.0%}</source>
      <translation>机车制动 {:.0%}</translation>
    </message>
    <message>
      <source>Locomotive number</source>
      <translation>机车号</translation>
    </message>
    <message>
      <source>Locomotive {}</source>
      <translation>机车 {}</translation>
    </message>
    <message>
      <source>Locomotive {} cannot back up its records.</source>
      <translation>机车 {} 无法备份记录。</translation>
    </message>
    <message>
      <source>Locomotive {} cannot hear the ground.</source>
      <translation>机车 {} 收不到地面信息。</translation>
    </message>
    <message>
      <source>Locomotive {} cannot write its records.</source>
      <translation>机车 {} 无法写入记录。</translation>
    </message>
    <message>
      <source>Locomotive {} did not take the place: it is moving, silent, or has satellites elsewhere.</source>
      <translation>机车 {} 未接受定位：正在移动、通信中断，或与卫星定位不符。</translation>
    </message>
    <message>
      <source>Locomotive {} had lost its memory. Check its consist.</source>
      <translation>机车 {} 的存储数据曾丢失。请核对其编组。</translation>
    </message>
    <message>
      <source>Locomotive {} has a plan that is not finished. Revise it, or withdraw it.</source>
      <translation>机车 {} 的计划尚未完成，请变更或撤回。</translation>
    </message>
    <message>
      <source>Locomotive {} has been admitted already.</source>
      <translation>机车 {} 已经入网。</translation>
    </message>
    <message>
      <source>Locomotive {} has been braked by the protection.</source>
      <translation>机车 {} 触发防护制动。</translation>
    </message>
    <message>
      <source>Locomotive {} has done a hook that the revision changes. Revise again.</source>
      <translation>机车 {} 已完成了被变更的一钩，请重新变更计划。</translation>
    </message>
    <message>
      <source>Locomotive {} has failed its brake test.</source>
      <translation>机车 {} 制动试验不合格。</translation>
    </message>
    <message>
      <source>Locomotive {} has had an emergency brake.</source>
      <translation>机车 {} 紧急制动。</translation>
    </message>
    <message>
      <source>Locomotive {} has lost its TAX box.</source>
      <translation>机车 {} TAX 箱通信中断。</translation>
    </message>
    <message>
      <source>Locomotive {} has lost its control unit.</source>
      <translation>机车 {} 控车单元通信中断。</translation>
    </message>
    <message>
      <source>Locomotive {} has lost its display.</source>
      <translation>机车 {} 显示器通信中断。</translation>
    </message>
    <message>
      <source>Locomotive {} has lost its lamp signals.</source>
      <translation>机车 {} 灯显通信中断。</translation>
    </message>
    <message>
      <source>Locomotive {} has lost its position.</source>
      <translation>机车 {} 位置丢失。</translation>
    </message>
    <message>
      <source>Locomotive {} has lost its satellite receiver.</source>
      <translation>机车 {} 卫星接收机通信中断。</translation>
    </message>
    <message>
      <source>Locomotive {} has lost its train-control port.</source>
      <translation>机车 {} 列控接口故障。</translation>
    </message>
    <message>
      <source>Locomotive {} has no leave to go outside.</source>
      <translation>机车 {} 没有出站许可。</translation>
    </message>
    <message>
      <source>Locomotive {} has no plan.</source>
      <translation>机车 {} 没有计划。</translation>
    </message>
    <message>
      <source>Locomotive {} has not been admitted.</source>
      <translation>机车 {} 尚未入网。</translation>
    </message>
    <message>
      <source>Locomotive {} has not signed for its plan.</source>
      <translation>机车 {} 尚未签收计划。</translation>
    </message>
    <message>
      <source>Locomotive {} has other versions: {}</source>
      <translation>机车 {} 版本不一致：{}</translation>
    </message>
    <message>
      <source>Locomotive {} has passed a closed signal.</source>
      <translation>机车 {} 冒进信号。</translation>
    </message>
    <message>
      <source>Locomotive {} is moving with its protection cut out.</source>
      <translation>机车{}在防护切除状态下运行。</translation>
    </message>
    <message>
      <source>Locomotive {} is moving, or outside the station.</source>
      <translation>机车 {} 正在移动，或位于站界外。</translation>
    </message>
    <message>
      <source>Locomotive {} is not being heard.</source>
      <translation>机车 {} 通信中断。</translation>
    </message>
    <message>
      <source>Locomotive {} is not heard on network {}.</source>
      <translation>机车 {} 的网络 {} 中断。</translation>
    </message>
    <message>
      <source>Locomotive {} may have wagons at its other end.</source>
      <translation>机车 {} 的车辆可能挂在另一端。</translation>
    </message>
    <message>
      <source>Locomotive {} reports a fault: {}</source>
      <translation>机车 {} 报告故障：{}</translation>
    </message>
    <message>
      <source>Locomotives</source>
      <translation>调车机车</translation>
    </message>
    <message>
      <source>Log</source>
      <translation>日志</translation>
    </message>
    <message>
      <source>Log in</source>
      <translation>登录</translation>
    </message>
    <message>
      <source>Log in first.</source>
      <translation>请先登录。</translation>
    </message>
    <message>
      <source>Log out</source>
      <translation>注销</translation>
    </message>
    <message>
      <source>Logs or records</source>
      <translation>日志或记录</translation>
    </message>
    <message>
      <source>Longest gaps</source>
      <translation>最长的中断</translation>
    </message>
    <message>
      <source>Longest hook</source>
      <translation>最长钩分</translation>
    </message>
    <message>
      <source>Longest wait (s)</source>
      <translation>最长等待 (s)</translation>
    </message>
    <message>
      <source>Look over and send</source>
      <translation>核对并发送</translation>
    </message>
    <message>
      <source>Loose wagons</source>
      <translation>溜行车辆</translation>
    </message>
    <message>
      <source>Loss</source>
      <translation>丢包率</translation>
    </message>
    <message>
      <source>Lost</source>
      <translation>丢包数</translation>
    </message>
    <message>
      <source>Lost, with no usable backup; begun afresh</source>
      <translation>已丢失且无可用备份，已重新建立</translation>
    </message>
    <message>
      <source>Loud</source>
      <translation>音量大</translation>
    </message>
    <message>
      <source>Low</source>
      <translation>三级</translation>
    </message>
    <message>
      <source>Low speeds read 0</source>
      <translation>低速时速度为0</translation>
    </message>
    <message>
      <source>Lying normal</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>Lying reverse</source>
      <translation>反位</translation>
    </message>
    <message>
      <source>Machine</source>
      <translation>转辙机</translation>
    </message>
    <message>
      <source>Main events</source>
      <translation>主要事件</translation>
    </message>
    <message>
      <source>Maintainer</source>
      <translation>维护员</translation>
    </message>
    <message>
      <source>Maintenance support</source>
      <translation>维护支持</translation>
    </message>
    <message>
      <source>Maintenance terminal</source>
      <translation>维护终端</translation>
    </message>
    <message>
      <source>Make it a buffer stop</source>
      <translation>改为车挡</translation>
    </message>
    <message>
      <source>Make it the reference</source>
      <translation>设为参考曲线</translation>
    </message>
    <message>
      <source>Make room, or fit a larger disk.</source>
      <translation>请腾出空间，或更换更大的磁盘。</translation>
    </message>
    <message>
      <source>Management terminal</source>
      <translation>管理终端</translation>
    </message>
    <message>
      <source>Manual driving</source>
      <translation>人工驾驶</translation>
    </message>
    <message>
      <source>Map</source>
      <translation>地图</translation>
    </message>
    <message>
      <source>Map file</source>
      <translation>地图文件</translation>
    </message>
    <message>
      <source>Map not confirmed</source>
      <translation>地图未确认</translation>
    </message>
    <message>
      <source>Map {}, version {} ({})</source>
      <translation>站场图 {}，版本 {}（{}）</translation>
    </message>
    <message>
      <source>Mark</source>
      <translation>得分</translation>
    </message>
    <message>
      <source>Mark it as an open end</source>
      <translation>标为开放端</translation>
    </message>
    <message>
      <source>Mark it as worked by hand</source>
      <translation>标为手扳道岔</translation>
    </message>
    <message>
      <source>Mark {} · {} left</source>
      <translation>得分 {} · 剩余 {}</translation>
    </message>
    <message>
      <source>Mass about {:.0f} t</source>
      <translation>估算总重 {:.0f} t</translation>
    </message>
    <message>
      <source>Mass, t</source>
      <translation>质量（t）</translation>
    </message>
    <message>
      <source>Master</source>
      <translation>主用</translation>
    </message>
    <message>
      <source>Master and standby</source>
      <translation>主备状态</translation>
    </message>
    <message>
      <source>Mean</source>
      <translation>平均值</translation>
    </message>
    <message>
      <source>Mean hook</source>
      <translation>平均钩分</translation>
    </message>
    <message>
      <source>Measure</source>
      <translation>测算</translation>
    </message>
    <message>
      <source>Measured</source>
      <translation>实测值</translation>
    </message>
    <message>
      <source>Median arrival (s)</source>
      <translation>到场中位数 (s)</translation>
    </message>
    <message>
      <source>Median wait (s)</source>
      <translation>等待中位数 (s)</translation>
    </message>
    <message>
      <source>Medium</source>
      <translation>二级</translation>
    </message>
    <message>
      <source>Mend everything</source>
      <translation>全部恢复</translation>
    </message>
    <message>
      <source>Mend the links above, or run the check on the ground host.</source>
      <translation>请先排除链路故障，或对地面主机进行自检。</translation>
    </message>
    <message>
      <source>Mend the turnout</source>
      <translation>恢复该道岔</translation>
    </message>
    <message>
      <source>Mend what the checks show.</source>
      <translation>请先更正校核出的问题。</translation>
    </message>
    <message>
      <source>Menu</source>
      <translation>菜单</translation>
    </message>
    <message>
      <source>Merged</source>
      <translation>合并</translation>
    </message>
    <message>
      <source>Messages</source>
      <translation>提示信息</translation>
    </message>
    <message>
      <source>Messages: {}</source>
      <translation>消息 {} 条</translation>
    </message>
    <message>
      <source>Met wagons at {speed:.1f} km/h; they are too many to couple</source>
      <translation>以 {speed:.1f} km/h 接触车辆；辆数过多，不能连挂</translation>
    </message>
    <message>
      <source>Method</source>
      <translation>作业方法</translation>
    </message>
    <message>
      <source>Mode</source>
      <translation>模式</translation>
    </message>
    <message>
      <source>Model</source>
      <translation>型号</translation>
    </message>
    <message>
      <source>Moderate</source>
      <translation>音量中</translation>
    </message>
    <message>
      <source>Module {}</source>
      <translation>模块 {}</translation>
    </message>
    <message>
      <source>Monitor</source>
      <translation>监测机</translation>
    </message>
    <message>
      <source>More hoses are coupled than there are wagons.</source>
      <translation>接风辆数多于总辆数。</translation>
    </message>
    <message>
      <source>More wagons are loaded than there are.</source>
      <translation>重车辆数多于总辆数。</translation>
    </message>
    <message>
      <source>Most</source>
      <translation>最大值</translation>
    </message>
    <message>
      <source>Move</source>
      <translation>移动</translation>
    </message>
    <message>
      <source>Move into the open, and check the antenna and the corrections.</source>
      <translation>请移至开阔处，并检查天线和差分数据。</translation>
    </message>
    <message>
      <source>Moving against the handle</source>
      <translation>运行方向与手柄不符</translation>
    </message>
    <message>
      <source>NOT CONFIRMED</source>
      <translation>未确认</translation>
    </message>
    <message>
      <source>NOT YET on locomotive {}</source>
      <translation>机车 {} 尚未收到</translation>
    </message>
    <message>
      <source>Name</source>
      <translation>用户名</translation>
    </message>
    <message>
      <source>Name contains</source>
      <translation>名称包含</translation>
    </message>
    <message>
      <source>Name or number</source>
      <translation>名称</translation>
    </message>
    <message>
      <source>Name the load first.</source>
      <translation>请先填写负载名称。</translation>
    </message>
    <message>
      <source>Name, then Enter</source>
      <translation>输入名称后回车</translation>
    </message>
    <message>
      <source>Network</source>
      <translation>网络</translation>
    </message>
    <message>
      <source>Networks</source>
      <translation>网络状态</translation>
    </message>
    <message>
      <source>Neutral</source>
      <translation>中立</translation>
    </message>
    <message>
      <source>Never heard</source>
      <translation>从未连接</translation>
    </message>
    <message>
      <source>Never pass it closed, or without leave.</source>
      <translation>未开放或未经许可，严禁越过。</translation>
    </message>
    <message>
      <source>New</source>
      <translation>新密码</translation>
    </message>
    <message>
      <source>New data version</source>
      <translation>新数据版本</translation>
    </message>
    <message>
      <source>New password, if any</source>
      <translation>新密码（可不填）</translation>
    </message>
    <message>
      <source>New plan</source>
      <translation>新计划</translation>
    </message>
    <message>
      <source>New plan for {}</source>
      <translation>{} 的新计划</translation>
    </message>
    <message>
      <source>New type</source>
      <translation>新型号</translation>
    </message>
    <message>
      <source>New user</source>
      <translation>新用户</translation>
    </message>
    <message>
      <source>Next event</source>
      <translation>下一事件</translation>
    </message>
    <message>
      <source>Next field</source>
      <translation>下一项</translation>
    </message>
    <message>
      <source>Next is {}. Occupied or blocked: {}.</source>
      <translation>下一列为 {}。以下设备占用或封锁：{}。</translation>
    </message>
    <message>
      <source>Next section shows occupied</source>
      <translation>前方区段显示占用</translation>
    </message>
    <message>
      <source>Next signal</source>
      <translation>前方信号机</translation>
    </message>
    <message>
      <source>Next signal {}: {} m</source>
      <translation>前方信号 {}：{} m</translation>
    </message>
    <message>
      <source>Next time</source>
      <translation>点评</translation>
    </message>
    <message>
      <source>Night</source>
      <translation>夜间</translation>
    </message>
    <message>
      <source>No</source>
      <translation>否</translation>
    </message>
    <message>
      <source>No alarm</source>
      <translation>无报警</translation>
    </message>
    <message>
      <source>No alarm is waiting.</source>
      <translation>没有待确认的报警。</translation>
    </message>
    <message>
      <source>No answer.</source>
      <translation>无应答。</translation>
    </message>
    <message>
      <source>No cab's settings lie beside this map. Make them with site init.</source>
      <translation>此地图旁没有车载配置文件。请用 site init 生成。</translation>
    </message>
    <message>
      <source>No cable has been tested.</source>
      <translation>尚无电缆绝缘测试结果。</translation>
    </message>
    <message>
      <source>No centre is heard. Calling again…</source>
      <translation>与中心通信中断，正在重连…</translation>
    </message>
    <message>
      <source>No code</source>
      <translation>无码</translation>
    </message>
    <message>
      <source>No corrections</source>
      <translation>无差分数据</translation>
    </message>
    <message>
      <source>No corrections are coming from it</source>
      <translation>未发出差分数据</translation>
    </message>
    <message>
      <source>No data</source>
      <translation>无数据</translation>
    </message>
    <message>
      <source>No display</source>
      <translation>显示器中断</translation>
    </message>
    <message>
      <source>No drift towards a limit is seen. Double-click to look closer.</source>
      <translation>未发现趋向限值的漂移。双击可放大查看。</translation>
    </message>
    <message>
      <source>No driver</source>
      <translation>司机未登录</translation>
    </message>
    <message>
      <source>No driver signed on</source>
      <translation>司机未登录</translation>
    </message>
    <message>
      <source>No help call is open.</source>
      <translation>当前没有召援。</translation>
    </message>
    <message>
      <source>No indication</source>
      <translation>道岔无表示</translation>
    </message>
    <message>
      <source>No link to the ground: nothing here is live</source>
      <translation>与地面主机通信中断：所有显示均非实时</translation>
    </message>
    <message>
      <source>No locomotive has a position.</source>
      <translation>没有已定位的机车。</translation>
    </message>
    <message>
      <source>No order</source>
      <translation>无命令</translation>
    </message>
    <message>
      <source>No peer reports on this object.</source>
      <translation>没有子系统上报该对象的设备。</translation>
    </message>
    <message>
      <source>No place chosen</source>
      <translation>尚未选择位置</translation>
    </message>
    <message>
      <source>No plan</source>
      <translation>无计划</translation>
    </message>
    <message>
      <source>No points to confirm</source>
      <translation>无待确认道岔</translation>
    </message>
    <message>
      <source>No position</source>
      <translation>未定位</translation>
    </message>
    <message>
      <source>No power supply has reported.</source>
      <translation>尚未收到电源报文。</translation>
    </message>
    <message>
      <source>No printer</source>
      <translation>没有打印机</translation>
    </message>
    <message>
      <source>No question is waiting. Ask again.</source>
      <translation>没有待确认的操作，请重新办理。</translation>
    </message>
    <message>
      <source>No receipt from the locomotive.</source>
      <translation>未收到机车回执。</translation>
    </message>
    <message>
      <source>No record from this cab covers this moment.</source>
      <translation>此刻没有该机车的车载记录。</translation>
    </message>
    <message>
      <source>No route for setting back: call the duty officer</source>
      <translation>返回进路未锁闭：请联系值班员</translation>
    </message>
    <message>
      <source>No route leads from signal {} out of the yard.</source>
      <translation>从信号机 {} 没有出场的进路。</translation>
    </message>
    <message>
      <source>No route leads from signal {} to {}.</source>
      <translation>从信号机 {} 没有通往 {} 的进路。</translation>
    </message>
    <message>
      <source>No satellites</source>
      <translation>无卫星</translation>
    </message>
    <message>
      <source>No signals</source>
      <translation>无信号控制</translation>
    </message>
    <message>
      <source>No sound: warnings are shown but not spoken</source>
      <translation>无声音输出：报警只显示，不播报</translation>
    </message>
    <message>
      <source>No space left on device</source>
      <translation>磁盘已满</translation>
    </message>
    <message>
      <source>No stop in sight</source>
      <translation>前方无停车点</translation>
    </message>
    <message>
      <source>No such file or directory</source>
      <translation>文件或文件夹不存在</translation>
    </message>
    <message>
      <source>No throw has been reported.</source>
      <translation>尚未收到道岔动作曲线。</translation>
    </message>
    <message>
      <source>No track circuit tells of that, so press Tail has cleared.</source>
      <translation>轨道电路无法反映该区段，请在确认后按“尾部已出清”。</translation>
    </message>
    <message>
      <source>No track lies within {} m of {}.</source>
      <translation>{} m 范围内没有线路（{}）。</translation>
    </message>
    <message>
      <source>No update is taken until `shuntguard updates recover` is run here.</source>
      <translation>在本机运行 `shuntguard updates recover` 之前，不接受任何升级。</translation>
    </message>
    <message>
      <source>No usable fix: reckoning the position</source>
      <translation>卫星定位不可用，正在推算位置</translation>
    </message>
    <message>
      <source>No voltage is being measured.</source>
      <translation>未配置电压采集。</translation>
    </message>
    <message>
      <source>No wheel could run from {} onto the track there. Draw it at a flatter angle.</source>
      <translation>车轮无法从 {} 驶入该处的线路。请以更小的夹角绘制。</translation>
    </message>
    <message>
      <source>No “{}” here</source>
      <translation>没有“{}”</translation>
    </message>
    <message>
      <source>No, go back</source>
      <translation>否，返回</translation>
    </message>
    <message>
      <source>No.</source>
      <translation>顺序</translation>
    </message>
    <message>
      <source>No. {}</source>
      <translation>第 {} 号</translation>
    </message>
    <message>
      <source>Nobody is signed on.</source>
      <translation>没有司机登录。</translation>
    </message>
    <message>
      <source>None</source>
      <translation>无</translation>
    </message>
    <message>
      <source>None is in force.</source>
      <translation>当前无故障。</translation>
    </message>
    <message>
      <source>None of the station staff is on duty.</source>
      <translation>没有在岗的站务员。</translation>
    </message>
    <message>
      <source>Normal</source>
      <translation>正常</translation>
    </message>
    <message>
      <source>Normal road</source>
      <translation>定位开通线路</translation>
    </message>
    <message>
      <source>Normal to a fault</source>
      <translation>定位到故障位</translation>
    </message>
    <message>
      <source>Normal to reverse</source>
      <translation>定位到反位</translation>
    </message>
    <message>
      <source>Normal, and back</source>
      <translation>定位到定位</translation>
    </message>
    <message>
      <source>Not a directory</source>
      <translation>不是文件夹</translation>
    </message>
    <message>
      <source>Not admitted</source>
      <translation>未入网</translation>
    </message>
    <message>
      <source>Not answered</source>
      <translation>未接听</translation>
    </message>
    <message>
      <source>Not counted: you had no time to react.</source>
      <translation>来不及反应，不扣分。</translation>
    </message>
    <message>
      <source>Not entered</source>
      <translation>未输入</translation>
    </message>
    <message>
      <source>Not entered after coupling</source>
      <translation>连挂后未重新输入</translation>
    </message>
    <message>
      <source>Not fitted</source>
      <translation>未配备</translation>
    </message>
    <message>
      <source>Not heard</source>
      <translation>无通信</translation>
    </message>
    <message>
      <source>Not heard. It resumes by itself.</source>
      <translation>通信中断，恢复后自动续传。</translation>
    </message>
    <message>
      <source>Not installed</source>
      <translation>未安装</translation>
    </message>
    <message>
      <source>Not on the mark after three tries</source>
      <translation>三次对位均未成功</translation>
    </message>
    <message>
      <source>Not passed</source>
      <translation>未通过的项目</translation>
    </message>
    <message>
      <source>Not sent</source>
      <translation>尚未发送</translation>
    </message>
    <message>
      <source>Not shown by the record</source>
      <translation>记录无法表明</translation>
    </message>
    <message>
      <source>Not tested</source>
      <translation>未检测</translation>
    </message>
    <message>
      <source>Not the expected version</source>
      <translation>版本与预期不符</translation>
    </message>
    <message>
      <source>Not yet admitted by the duty officer</source>
      <translation>值班员尚未办理入网</translation>
    </message>
    <message>
      <source>Not yet confirmed</source>
      <translation>编组待确认</translation>
    </message>
    <message>
      <source>Not yet passed</source>
      <translation>未通过</translation>
    </message>
    <message>
      <source>Not yet signed for</source>
      <translation>尚未签收</translation>
    </message>
    <message>
      <source>Notch {}</source>
      <translation>{} 档</translation>
    </message>
    <message>
      <source>Note</source>
      <translation>记事</translation>
    </message>
    <message>
      <source>Notes</source>
      <translation>说明</translation>
    </message>
    <message>
      <source>Nothing came.</source>
      <translation>未收到数据。</translation>
    </message>
    <message>
      <source>Nothing could be played.</source>
      <translation>无法播放。</translation>
    </message>
    <message>
      <source>Nothing failed.</source>
      <translation>没有不合格项。</translation>
    </message>
    <message>
      <source>Nothing has been changed.</source>
      <translation>没有任何改动。</translation>
    </message>
    <message>
      <source>Nothing has been recorded yet.</source>
      <translation>尚无记录。</translation>
    </message>
    <message>
      <source>Nothing has changed since the map was sealed.</source>
      <translation>地图封版后没有变化。</translation>
    </message>
    <message>
      <source>Nothing has intervened in the last minute. Choose an intervention in the search.</source>
      <translation>此前一分钟内没有防护动作。可在查询结果中选择一条。</translation>
    </message>
    <message>
      <source>Nothing is heard.</source>
      <translation>未收到数据。</translation>
    </message>
    <message>
      <source>Nothing was measured in this period.</source>
      <translation>该时段没有采集数据。</translation>
    </message>
    <message>
      <source>Nothing was read.</source>
      <translation>未能读入。</translation>
    </message>
    <message>
      <source>Nothing was read. Row {}:</source>
      <translation>未能读入。第 {} 行：</translation>
    </message>
    <message>
      <source>Now</source>
      <translation>当前</translation>
    </message>
    <message>
      <source>Now enter its own figures.</source>
      <translation>请输入该型号自己的参数。</translation>
    </message>
    <message>
      <source>OK</source>
      <translation>确定</translation>
    </message>
    <message>
      <source>OVERRUN: passed {} at {:.1f} km/h</source>
      <translation>冒进：越过 {}，速度 {:.1f} km/h</translation>
    </message>
    <message>
      <source>OVERSPEED: {:.1f} km/h against {}</source>
      <translation>超速：{:.1f} km/h，限速 {}</translation>
    </message>
    <message>
      <source>Obey the shunter at once.</source>
      <translation>立即执行调车长的信令。</translation>
    </message>
    <message>
      <source>Object</source>
      <translation>对象</translation>
    </message>
    <message>
      <source>Object contains unknown field {}</source>
      <translation>含有未知的字段 {}</translation>
    </message>
    <message>
      <source>Object missing required field {}</source>
      <translation>缺少必需的字段 {}</translation>
    </message>
    <message>
      <source>Occupancy</source>
      <translation>区段占用</translation>
    </message>
    <message>
      <source>Occupied</source>
      <translation>占用</translation>
    </message>
    <message>
      <source>Of them loaded</source>
      <translation>其中重车</translation>
    </message>
    <message>
      <source>Of them, at the other end</source>
      <translation>其中挂于另一端</translation>
    </message>
    <message>
      <source>Office alarms</source>
      <translation>地面报警</translation>
    </message>
    <message>
      <source>Office recoveries</source>
      <translation>地面报警恢复</translation>
    </message>
    <message>
      <source>Offset, m</source>
      <translation>位置（m）</translation>
    </message>
    <message>
      <source>Old</source>
      <translation>原密码</translation>
    </message>
    <message>
      <source>On sight</source>
      <translation>目视运行</translation>
    </message>
    <message>
      <source>On the line</source>
      <translation>区间速度</translation>
    </message>
    <message>
      <source>On the new map, the protection stop on {} is in doubt. Check it.</source>
      <translation>更换站场图后，{} 作业防护的位置不能确定。请核对。</translation>
    </message>
    <message>
      <source>On the new map, the speed limit on {} is in doubt. Check it.</source>
      <translation>更换站场图后，{} 临时限速的范围不能确定。请核对。</translation>
    </message>
    <message>
      <source>On the new map, the wagons on {} are in doubt. Check them.</source>
      <translation>更换站场图后，{} 停留车的位置不能确定。请核对。</translation>
    </message>
    <message>
      <source>On the new map, {} more things are in doubt. Check all that is listed.</source>
      <translation>更换站场图后，另有 {} 项不能确定。请逐项核对。</translation>
    </message>
    <message>
      <source>On track</source>
      <translation>所在线路</translation>
    </message>
    <message>
      <source>On trial</source>
      <translation>自检中</translation>
    </message>
    <message>
      <source>On {}</source>
      <translation>位于 {}</translation>
    </message>
    <message>
      <source>On-board controller</source>
      <translation>车载控制器</translation>
    </message>
    <message>
      <source>On-board host</source>
      <translation>车载主机</translation>
    </message>
    <message>
      <source>On-board host stalls</source>
      <translation>车载主机停止运行</translation>
    </message>
    <message>
      <source>Once it is silent, no other locomotive is braked for it. List it as standing wagons.</source>
      <translation>其通信中断后，其他调机不再对其防护。请将其登记为停留车。</translation>
    </message>
    <message>
      <source>One car</source>
      <translation>一车</translation>
    </message>
    <message>
      <source>One count is merged over several hooks. Give each its own.</source>
      <translation>多钩共用一个合并的辆数单元格。请分别填写。</translation>
    </message>
    <message>
      <source>One cycle back</source>
      <translation>后退一个周期</translation>
    </message>
    <message>
      <source>One cycle on</source>
      <translation>前进一个周期</translation>
    </message>
    <message>
      <source>One day</source>
      <translation>日</translation>
    </message>
    <message>
      <source>One epoch repeats</source>
      <translation>同一历元重复</translation>
    </message>
    <message>
      <source>One ground host had signed off locomotive {}. It is admitted: check it.</source>
      <translation>一台地面主机曾将机车 {} 退网，现按已入网处理。请核对。</translation>
    </message>
    <message>
      <source>One month</source>
      <translation>月</translation>
    </message>
    <message>
      <source>One network</source>
      <translation>单网运行</translation>
    </message>
    <message>
      <source>One row both couples and detaches. Give each a hook of its own.</source>
      <translation>同一行既挂又摘，请分成两钩。</translation>
    </message>
    <message>
      <source>One wild speed</source>
      <translation>单次速度突跳</translation>
    </message>
    <message>
      <source>One year</source>
      <translation>年</translation>
    </message>
    <message>
      <source>Only a maintainer or an administrator may</source>
      <translation>仅限维护人员或管理员</translation>
    </message>
    <message>
      <source>Only one pass: {}</source>
      <translation>只走行了一遍：{}</translation>
    </message>
    <message>
      <source>Only their owner can read them.</source>
      <translation>仅所有者可读取。</translation>
    </message>
    <message>
      <source>Only this part</source>
      <translation>只导入此范围</translation>
    </message>
    <message>
      <source>Only {} frames came, of {}.</source>
      <translation>仅收到 {} 帧，应为 {} 帧。</translation>
    </message>
    <message>
      <source>Only {} wagons are listed on {}, not {}.</source>
      <translation>只登记了 {} 辆（{}），不足 {} 辆。</translation>
    </message>
    <message>
      <source>Onset</source>
      <translation>发生时间</translation>
    </message>
    <message>
      <source>Open</source>
      <translation>打开</translation>
    </message>
    <message>
      <source>Open a folder</source>
      <translation>打开文件夹</translation>
    </message>
    <message>
      <source>Open a lesson file</source>
      <translation>打开课目文件</translation>
    </message>
    <message>
      <source>Open a map, and choose the logs first.</source>
      <translation>请先打开地图并选择日志。</translation>
    </message>
    <message>
      <source>Open a plan</source>
      <translation>打开计划</translation>
    </message>
    <message>
      <source>Open captures</source>
      <translation>打开抓包文件</translation>
    </message>
    <message>
      <source>Open captures first.</source>
      <translation>请先打开抓包文件。</translation>
    </message>
    <message>
      <source>Open pcap or pcapng files. They are read together, as one timeline.</source>
      <translation>请打开 pcap 或 pcapng 文件。多个文件按同一时间轴合并分析。</translation>
    </message>
    <message>
      <source>Open the debrief</source>
      <translation>查看讲评</translation>
    </message>
    <message>
      <source>OpenStreetMap is always in degrees; leave out --crs</source>
      <translation>OpenStreetMap 总是使用经纬度；请勿填写坐标系</translation>
    </message>
    <message>
      <source>Open…</source>
      <translation>打开…</translation>
    </message>
    <message>
      <source>Operation</source>
      <translation>操作</translation>
    </message>
    <message>
      <source>Operations</source>
      <translation>操作记录</translation>
    </message>
    <message>
      <source>Operator</source>
      <translation>值班员</translation>
    </message>
    <message>
      <source>Operator terminal</source>
      <translation>操作终端</translation>
    </message>
    <message>
      <source>Order</source>
      <translation>发车顺序</translation>
    </message>
    <message>
      <source>Order to move</source>
      <translation>允许动车命令</translation>
    </message>
    <message>
      <source>Orders</source>
      <translation>顺序比较</translation>
    </message>
    <message>
      <source>Ordinary</source>
      <translation>普通</translation>
    </message>
    <message>
      <source>Other consist</source>
      <translation>其他车列</translation>
    </message>
    <message>
      <source>Other devices</source>
      <translation>其他设备</translation>
    </message>
    <message>
      <source>Other items</source>
      <translation>其他项目</translation>
    </message>
    <message>
      <source>Other road</source>
      <translation>另一股道</translation>
    </message>
    <message>
      <source>Other versions</source>
      <translation>版本不一致</translation>
    </message>
    <message>
      <source>Other wagons are listed there on {}. Remove them first.</source>
      <translation>{}该处已登记有停留车，请先删除。</translation>
    </message>
    <message>
      <source>Others can change {}.</source>
      <translation>其他用户可修改 {}。</translation>
    </message>
    <message>
      <source>Others can read {}.</source>
      <translation>其他用户可读取 {}。</translation>
    </message>
    <message>
      <source>Outage</source>
      <translation>卫星中断</translation>
    </message>
    <message>
      <source>Output {}</source>
      <translation>输出 {}</translation>
    </message>
    <message>
      <source>Outputs</source>
      <translation>输出</translation>
    </message>
    <message>
      <source>Outside the time granted for the work</source>
      <translation>不在作业时间内</translation>
    </message>
    <message>
      <source>Over the period</source>
      <translation>所选时段</translation>
    </message>
    <message>
      <source>Oversize</source>
      <translation>超限</translation>
    </message>
    <message>
      <source>Overtaken by a higher serial</source>
      <translation>已被更高序号取代</translation>
    </message>
    <message>
      <source>Own section shows clear</source>
      <translation>本区段显示空闲</translation>
    </message>
    <message>
      <source>PIN</source>
      <translation>密码</translation>
    </message>
    <message>
      <source>PLC</source>
      <translation>PLC</translation>
    </message>
    <message>
      <source>Pace of time</source>
      <translation>时间速度</translation>
    </message>
    <message>
      <source>Packets</source>
      <translation>包数</translation>
    </message>
    <message>
      <source>Packets lost in each gap</source>
      <translation>每次中断的丢包数</translation>
    </message>
    <message>
      <source>Park</source>
      <translation>驻车</translation>
    </message>
    <message>
      <source>Parked</source>
      <translation>驻车</translation>
    </message>
    <message>
      <source>Part</source>
      <translation>部件</translation>
    </message>
    <message>
      <source>Part a coupler</source>
      <translation>车钩分离</translation>
    </message>
    <message>
      <source>Pass at walking pace</source>
      <translation>确认后限速通过</translation>
    </message>
    <message>
      <source>Pass mark {}</source>
      <translation>及格分 {}</translation>
    </message>
    <message>
      <source>Pass the closed signal</source>
      <translation>蓝灯大解锁</translation>
    </message>
    <message>
      <source>Pass the station limit</source>
      <translation>站界解锁</translation>
    </message>
    <message>
      <source>Pass the stop sign</source>
      <translation>一度停车解锁</translation>
    </message>
    <message>
      <source>Pass to staff</source>
      <translation>转站务员</translation>
    </message>
    <message>
      <source>Passed</source>
      <translation>合格</translation>
    </message>
    <message>
      <source>Passed {what} at {value:.1f} km/h</source>
      <translation>以{value:.1f} km/h越过{what}</translation>
    </message>
    <message>
      <source>Password</source>
      <translation>密码</translation>
    </message>
    <message>
      <source>Past</source>
      <translation>历史</translation>
    </message>
    <message>
      <source>Paste</source>
      <translation>粘贴</translation>
    </message>
    <message>
      <source>Pause</source>
      <translation>暂停</translation>
    </message>
    <message>
      <source>Peer</source>
      <translation>子系统</translation>
    </message>
    <message>
      <source>People</source>
      <translation>旅客</translation>
    </message>
    <message>
      <source>Period</source>
      <translation>时段</translation>
    </message>
    <message>
      <source>Permission denied</source>
      <translation>没有权限</translation>
    </message>
    <message>
      <source>Permitted</source>
      <translation>限速</translation>
    </message>
    <message>
      <source>Phase A</source>
      <translation>A 相</translation>
    </message>
    <message>
      <source>Phase B</source>
      <translation>B 相</translation>
    </message>
    <message>
      <source>Phase C</source>
      <translation>C 相</translation>
    </message>
    <message>
      <source>Phones: {}</source>
      <translation>扫码 {} 人</translation>
    </message>
    <message>
      <source>Pipe at 500 kPa</source>
      <translation>列车管500 kPa</translation>
    </message>
    <message>
      <source>Place</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>Place freezes</source>
      <translation>位置冻结</translation>
    </message>
    <message>
      <source>Place {}</source>
      <translation>机车 {} 定位</translation>
    </message>
    <message>
      <source>Placed 30 m back</source>
      <translation>定位偏后30 m</translation>
    </message>
    <message>
      <source>Placed locomotive {} on {} at {} m.</source>
      <translation>已将机车 {} 定位于{} {} m。</translation>
    </message>
    <message>
      <source>Placed on the next track</source>
      <translation>定位到邻线</translation>
    </message>
    <message>
      <source>Plan</source>
      <translation>计划</translation>
    </message>
    <message>
      <source>Plan agrees</source>
      <translation>计划相符</translation>
    </message>
    <message>
      <source>Plan done</source>
      <translation>钩计划结束</translation>
    </message>
    <message>
      <source>Plan number</source>
      <translation>计划号</translation>
    </message>
    <message>
      <source>Plan {} from the station system was refused: the inbox is full.</source>
      <translation>车站信息系统的计划 {} 被拒收：待办计划已满。</translation>
    </message>
    <message>
      <source>Plan {} has come from the station system.</source>
      <translation>收到车站信息系统的计划 {}。</translation>
    </message>
    <message>
      <source>Plan {} has come from the station system. Warning 1 of {}: {}</source>
      <translation>收到车站系统的计划 {}。共 {} 条提示，第 1 条：{}</translation>
    </message>
    <message>
      <source>Plan {} of locomotive {} had track {}, which is now {}. Check it.</source>
      <translation>计划 {}（机车 {}）中的股道 {} 现名为 {}。请核对。</translation>
    </message>
    <message>
      <source>Plan {} of locomotive {} has track {}, which the new map changes. Check it.</source>
      <translation>计划 {}（机车 {}）中的股道 {} 在新站场图中有变动。请核对。</translation>
    </message>
    <message>
      <source>Plan {} was finished in {}.</source>
      <translation>计划 {} 完成，用时 {}。</translation>
    </message>
    <message>
      <source>Plan {}, hook {} ({}) was confirmed, after {}.</source>
      <translation>计划 {} 第 {} 钩（{}）人工确认，钩分 {}。</translation>
    </message>
    <message>
      <source>Plan {}, hook {} ({}) was done, after {}.</source>
      <translation>计划 {} 第 {} 钩（{}）自动抹销，钩分 {}。</translation>
    </message>
    <message>
      <source>Plans</source>
      <translation>调车计划</translation>
    </message>
    <message>
      <source>Play or pause</source>
      <translation>播放或暂停</translation>
    </message>
    <message>
      <source>Plots</source>
      <translation>曲线</translation>
    </message>
    <message>
      <source>Plug it in, or correct its name in the settings.</source>
      <translation>请插好设备，或更正配置中的端口名。</translation>
    </message>
    <message>
      <source>Point indication</source>
      <translation>道岔表示</translation>
    </message>
    <message>
      <source>Point machines</source>
      <translation>转辙机</translation>
    </message>
    <message>
      <source>Point machines' factor</source>
      <translation>转辙机系数</translation>
    </message>
    <message>
      <source>Point table of {}</source>
      <translation>{} 的码位表</translation>
    </message>
    <message>
      <source>Points in doubt</source>
      <translation>道岔待确认</translation>
    </message>
    <message>
      <source>Points of {}</source>
      <translation>{} 的码位</translation>
    </message>
    <message>
      <source>Port</source>
      <translation>端口</translation>
    </message>
    <message>
      <source>Position</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>Position agrees</source>
      <translation>位置相符</translation>
    </message>
    <message>
      <source>Position lost</source>
      <translation>位置丢失</translation>
    </message>
    <message>
      <source>Position unknown</source>
      <translation>位置未知</translation>
    </message>
    <message>
      <source>Positioning</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>Posts at its ends, km</source>
      <translation>两端公里标（km）</translation>
    </message>
    <message>
      <source>Power panel</source>
      <translation>电源屏</translation>
    </message>
    <message>
      <source>Power supply</source>
      <translation>电源</translation>
    </message>
    <message>
      <source>Power with no way ahead</source>
      <translation>无进路时牵引</translation>
    </message>
    <message>
      <source>Power, kW</source>
      <translation>功率（kW）</translation>
    </message>
    <message>
      <source>Pre-push</source>
      <translation>预推</translation>
    </message>
    <message>
      <source>Pre-push stops short by, m</source>
      <translation>预推提前停车距离（m）</translation>
    </message>
    <message>
      <source>Press Cancel again to throw away what you have typed.</source>
      <translation>再按一次“取消”将丢弃已输入的内容。</translation>
    </message>
    <message>
      <source>Press Confirm within {s:g} s.</source>
      <translation>须在{s:g}秒内按“确认”。</translation>
    </message>
    <message>
      <source>Press again to confirm</source>
      <translation>再按一次确认</translation>
    </message>
    <message>
      <source>Previous event</source>
      <translation>上一事件</translation>
    </message>
    <message>
      <source>Print</source>
      <translation>打印</translation>
    </message>
    <message>
      <source>Priority</source>
      <translation>级别</translation>
    </message>
    <message>
      <source>Private bytes</source>
      <translation>自定义字段</translation>
    </message>
    <message>
      <source>Program</source>
      <translation>程序版本</translation>
    </message>
    <message>
      <source>Program {}</source>
      <translation>程序版本 {}</translation>
    </message>
    <message>
      <source>Program {} · protocol {} · map {} version {} ({})</source>
      <translation>程序 {} · 协议 {} · 地图 {} 版本 {}（{}）</translation>
    </message>
    <message>
      <source>Progress</source>
      <translation>进度</translation>
    </message>
    <message>
      <source>Propel</source>
      <translation>推进</translation>
    </message>
    <message>
      <source>Propel {} from {}</source>
      <translation>推进 {} 辆，自 {}</translation>
    </message>
    <message>
      <source>Propelling</source>
      <translation>推进</translation>
    </message>
    <message>
      <source>Propelling {}</source>
      <translation>推进 {} 辆</translation>
    </message>
    <message>
      <source>Protected</source>
      <translation>防护</translation>
    </message>
    <message>
      <source>Protection</source>
      <translation>防护</translation>
    </message>
    <message>
      <source>Protection point</source>
      <translation>作业防护点</translation>
    </message>
    <message>
      <source>Protection point ahead</source>
      <translation>前方作业防护点</translation>
    </message>
    <message>
      <source>Protection point, in km: 12.345</source>
      <translation>防护点里程（km），如 12.345</translation>
    </message>
    <message>
      <source>Protection points</source>
      <translation>作业防护点</translation>
    </message>
    <message>
      <source>Protection stop</source>
      <translation>作业防护</translation>
    </message>
    <message>
      <source>Protection works whether or not you have signed on.</source>
      <translation>无论是否登录，防护都照常工作。</translation>
    </message>
    <message>
      <source>Protocol</source>
      <translation>协议版本</translation>
    </message>
    <message>
      <source>Protocols: train–ground {}, centre {}</source>
      <translation>协议版本：车地 {}，中心 {}</translation>
    </message>
    <message>
      <source>Proving</source>
      <translation>对点</translation>
    </message>
    <message>
      <source>Proving sheet</source>
      <translation>对点记录表</translation>
    </message>
    <message>
      <source>Publish…</source>
      <translation>发布…</translation>
    </message>
    <message>
      <source>Push fast</source>
      <translation>加速推进</translation>
    </message>
    <message>
      <source>Push over</source>
      <translation>推峰</translation>
    </message>
    <message>
      <source>Push slowly</source>
      <translation>减速推进</translation>
    </message>
    <message>
      <source>Put a buffer stop there</source>
      <translation>在该处设车挡</translation>
    </message>
    <message>
      <source>Put it back, since the records cannot be read without it.</source>
      <translation>请将其放回，否则无法读取记录。</translation>
    </message>
    <message>
      <source>Put it back, unless it is revoked.</source>
      <translation>如未作废，请将其放回。</translation>
    </message>
    <message>
      <source>Put the password in a file, and give --bus-password FILE.</source>
      <translation>请将密码存入文件，并加上 --bus-password FILE。</translation>
    </message>
    <message>
      <source>Quiet</source>
      <translation>音量小</translation>
    </message>
    <message>
      <source>RTK</source>
      <translation>固定解</translation>
    </message>
    <message>
      <source>RTK fix</source>
      <translation>固定解</translation>
    </message>
    <message>
      <source>RTK lost: the position is less sure</source>
      <translation>RTK 丢失：定位精度下降</translation>
    </message>
    <message>
      <source>Rail car</source>
      <translation>轨道车</translation>
    </message>
    <message>
      <source>Ran into {what} at {value:.1f} km/h</source>
      <translation>以{value:.1f} km/h冲撞{what}</translation>
    </message>
    <message>
      <source>Ran through turnout {name}</source>
      <translation>挤岔：{name} 号道岔</translation>
    </message>
    <message>
      <source>Ran, m</source>
      <translation>走行（m）</translation>
    </message>
    <message>
      <source>Rate</source>
      <translation>速率</translation>
    </message>
    <message>
      <source>Ratio {}, idle time {} s, on {}‰. Stopping distance: {}</source>
      <translation>换算制动率 {}，空走时间 {} s，坡度 {}‰。制动距离：{}</translation>
    </message>
    <message>
      <source>Read-only file system</source>
      <translation>磁盘为只读</translation>
    </message>
    <message>
      <source>Readings</source>
      <translation>采样数</translation>
    </message>
    <message>
      <source>Rear</source>
      <translation>后端</translation>
    </message>
    <message>
      <source>Reason</source>
      <translation>原因</translation>
    </message>
    <message>
      <source>Receipt: {}</source>
      <translation>回执：{}</translation>
    </message>
    <message>
      <source>Received</source>
      <translation>待办</translation>
    </message>
    <message>
      <source>Receiver</source>
      <translation>接收机</translation>
    </message>
    <message>
      <source>Receiver is lost</source>
      <translation>接收机故障</translation>
    </message>
    <message>
      <source>Receiver's clock</source>
      <translation>接收机时间</translation>
    </message>
    <message>
      <source>Receiver's delay</source>
      <translation>接收机时延</translation>
    </message>
    <message>
      <source>Receiver's latency, s</source>
      <translation>接收机时延（s）</translation>
    </message>
    <message>
      <source>Receiver's rate</source>
      <translation>接收机输出频率</translation>
    </message>
    <message>
      <source>Receiver's sentences</source>
      <translation>接收机语句</translation>
    </message>
    <message>
      <source>Recent messages</source>
      <translation>最近的提示</translation>
    </message>
    <message>
      <source>Reckless driver</source>
      <translation>演示：鲁莽</translation>
    </message>
    <message>
      <source>Reckoned</source>
      <translation>推算</translation>
    </message>
    <message>
      <source>Recording</source>
      <translation>记录</translation>
    </message>
    <message>
      <source>Recording and collection go on while nobody is logged in.</source>
      <translation>无人登录时，记录和收集照常进行。</translation>
    </message>
    <message>
      <source>Recording has failed: tell maintenance</source>
      <translation>记录故障，请通知维护人员</translation>
    </message>
    <message>
      <source>Recording what the ground shows. It lasts even if both ground hosts are lost.</source>
      <translation>正在记录地面主机显示的内容。即使两台地面主机均损毁，此记录仍在。</translation>
    </message>
    <message>
      <source>Records</source>
      <translation>记录</translation>
    </message>
    <message>
      <source>Records left out: {}. {}</source>
      <translation>有 {} 个记录文件未能读取。{}</translation>
    </message>
    <message>
      <source>Recovered</source>
      <translation>恢复</translation>
    </message>
    <message>
      <source>Recovered work</source>
      <translation>恢复的修改</translation>
    </message>
    <message>
      <source>Recovery</source>
      <translation>恢复时间</translation>
    </message>
    <message>
      <source>Redo</source>
      <translation>重做</translation>
    </message>
    <message>
      <source>Reference</source>
      <translation>参考曲线</translation>
    </message>
    <message>
      <source>Reference curves</source>
      <translation>参考曲线</translation>
    </message>
    <message>
      <source>Refresh</source>
      <translation>刷新</translation>
    </message>
    <message>
      <source>Refused, for want of the right: {}</source>
      <translation>无权操作，已拒绝：{}</translation>
    </message>
    <message>
      <source>Refused: another device's ID</source>
      <translation>拒收：设备编号不符</translation>
    </message>
    <message>
      <source>Refused: check the consist</source>
      <translation>输入无效，请核对编组</translation>
    </message>
    <message>
      <source>Refused: check the plan and the consist</source>
      <translation>操作无效：请核对计划和编组</translation>
    </message>
    <message>
      <source>Refused: check the section work</source>
      <translation>输入无效，请核对作业参数</translation>
    </message>
    <message>
      <source>Refused: choose an automatic mode first</source>
      <translation>拒绝：请先选择自动模式</translation>
    </message>
    <message>
      <source>Refused: close the throttle and apply the brake</source>
      <translation>拒绝：请将手柄回零并制动</translation>
    </message>
    <message>
      <source>Refused: its rows do not fit</source>
      <translation>拒收：字段不符</translation>
    </message>
    <message>
      <source>Refused: only the MSS sends this</source>
      <translation>拒收：该帧只应由 MSS 发送</translation>
    </message>
    <message>
      <source>Refused: stop first</source>
      <translation>请停车后操作</translation>
    </message>
    <message>
      <source>Refused: that does not fit the fixes or the last move</source>
      <translation>已拒绝：与卫星定位或上次走行不符</translation>
    </message>
    <message>
      <source>Refused: that does not fit the satellites' position</source>
      <translation>输入无效，与卫星定位不符</translation>
    </message>
    <message>
      <source>Refused: that unlock is not available</source>
      <translation>不具备解锁条件</translation>
    </message>
    <message>
      <source>Refused: the control unit cannot drive</source>
      <translation>拒绝：控车单元不能自动控制</translation>
    </message>
    <message>
      <source>Refused: unknown MSG_ID</source>
      <translation>拒收：MSG_ID 未知</translation>
    </message>
    <message>
      <source>Refused: wrong CRC</source>
      <translation>拒收：CRC 错误</translation>
    </message>
    <message>
      <source>Refused: wrong END</source>
      <translation>拒收：帧尾错误</translation>
    </message>
    <message>
      <source>Refused: wrong HEADER</source>
      <translation>拒收：帧头错误</translation>
    </message>
    <message>
      <source>Refused: wrong length</source>
      <translation>拒收：长度错误</translation>
    </message>
    <message>
      <source>Regulated spare</source>
      <translation>稳压备用</translation>
    </message>
    <message>
      <source>Relay module</source>
      <translation>继电器模块</translation>
    </message>
    <message>
      <source>Relays</source>
      <translation>继电器</translation>
    </message>
    <message>
      <source>Relays alone</source>
      <translation>继电联锁（无计算机）</translation>
    </message>
    <message>
      <source>Release after emergency</source>
      <translation>紧急制动后缓解</translation>
    </message>
    <message>
      <source>Release the train brake, and look for a leak or a stuck valve.</source>
      <translation>请缓解自阀，并检查有无漏泄或阀件卡滞。</translation>
    </message>
    <message>
      <source>Released</source>
      <translation>已缓解</translation>
    </message>
    <message>
      <source>Remake the junction from the angles of its tracks</source>
      <translation>按线路夹角重建该连接</translation>
    </message>
    <message>
      <source>Remarks</source>
      <translation>注意事项</translation>
    </message>
    <message>
      <source>Remote control</source>
      <translation>信令遥控</translation>
    </message>
    <message>
      <source>Remove</source>
      <translation>删除</translation>
    </message>
    <message>
      <source>Remove a user</source>
      <translation>删除用户</translation>
    </message>
    <message>
      <source>Remove standing wagons</source>
      <translation>删除停留车</translation>
    </message>
    <message>
      <source>Remove user {}?</source>
      <translation>删除用户 {}？</translation>
    </message>
    <message>
      <source>Removed</source>
      <translation>删除</translation>
    </message>
    <message>
      <source>Removed user {}.</source>
      <translation>已删除用户 {}。</translation>
    </message>
    <message>
      <source>Removed {} wagons from {}.</source>
      <translation>已删除停留车 {} 辆（{}）。</translation>
    </message>
    <message>
      <source>Rename</source>
      <translation>重命名</translation>
    </message>
    <message>
      <source>Renewal of the backup</source>
      <translation>备份重建</translation>
    </message>
    <message>
      <source>Replay</source>
      <translation>回放</translation>
    </message>
    <message>
      <source>Reply to the caller</source>
      <translation>回复求助人</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>报告</translation>
    </message>
    <message>
      <source>Reports</source>
      <translation>报文</translation>
    </message>
    <message>
      <source>Reports to integrated automation</source>
      <translation>向综合自动化系统报告</translation>
    </message>
    <message>
      <source>Reserve link</source>
      <translation>备用通道</translation>
    </message>
    <message>
      <source>Reserve network</source>
      <translation>备用网络</translation>
    </message>
    <message>
      <source>Responders on duty: {}</source>
      <translation>在岗响应人员 {} 人</translation>
    </message>
    <message>
      <source>Response times</source>
      <translation>召援响应时间</translation>
    </message>
    <message>
      <source>Restart</source>
      <translation>重新开始</translation>
    </message>
    <message>
      <source>Restarted: check the consist, and enter it</source>
      <translation>主机已重启：请核对并确认编组</translation>
    </message>
    <message>
      <source>Restoration</source>
      <translation>数据恢复</translation>
    </message>
    <message>
      <source>Restored; anything since the backup is missing</source>
      <translation>已从备份恢复，备份之后的数据缺失</translation>
    </message>
    <message>
      <source>Result</source>
      <translation>结果</translation>
    </message>
    <message>
      <source>Reverse road</source>
      <translation>反位开通线路</translation>
    </message>
    <message>
      <source>Reverse to a fault</source>
      <translation>反位到故障位</translation>
    </message>
    <message>
      <source>Reverse to normal</source>
      <translation>反位到定位</translation>
    </message>
    <message>
      <source>Reverse, and back</source>
      <translation>反位到反位</translation>
    </message>
    <message>
      <source>Reverser</source>
      <translation>换向手柄</translation>
    </message>
    <message>
      <source>Revise</source>
      <translation>变更</translation>
    </message>
    <message>
      <source>Revise the plan of {}</source>
      <translation>变更 {} 的计划</translation>
    </message>
    <message>
      <source>Revised plan {} for locomotive {}: {}</source>
      <translation>已变更计划 {}（机车 {}）：{}</translation>
    </message>
    <message>
      <source>Revision {}</source>
      <translation>第 {} 版</translation>
    </message>
    <message>
      <source>Revision {} changes a hook that is done</source>
      <translation>第 {} 版改动了已完成的钩</translation>
    </message>
    <message>
      <source>Revision {} is not yet signed for</source>
      <translation>第 {} 版尚未签收</translation>
    </message>
    <message>
      <source>Ringing {}</source>
      <translation>正在呼叫 {}</translation>
    </message>
    <message>
      <source>Rising towards its limit</source>
      <translation>持续上升，趋近上限</translation>
    </message>
    <message>
      <source>Road, signal or turnout</source>
      <translation>股道、信号机或道岔</translation>
    </message>
    <message>
      <source>Role</source>
      <translation>角色</translation>
    </message>
    <message>
      <source>Rolling away</source>
      <translation>溜逸</translation>
    </message>
    <message>
      <source>Rolling away: brake now</source>
      <translation>车列溜逸，立即制动</translation>
    </message>
    <message>
      <source>Route from {}: click its end signal.</source>
      <translation>始端 {}：请点击终端信号机。</translation>
    </message>
    <message>
      <source>Route locked</source>
      <translation>进路已锁闭</translation>
    </message>
    <message>
      <source>Route released</source>
      <translation>进路已解锁</translation>
    </message>
    <message>
      <source>Row {} is not a hook, and was added to the remarks.</source>
      <translation>第 {} 行不是钩计划，已并入注意事项。</translation>
    </message>
    <message>
      <source>Rule</source>
      <translation>规则</translation>
    </message>
    <message>
      <source>Run {}, and replace the key if it may have been copied.</source>
      <translation>请运行 {}；如密钥可能已被复制，请更换。</translation>
    </message>
    <message>
      <source>Run {}.</source>
      <translation>请运行 {}。</translation>
    </message>
    <message>
      <source>Run {}. Keep this key, since the records cannot be read without it. If it may have been copied, follow Changing a key in the manual of records.</source>
      <translation>请运行 {}。请保留此密钥，否则无法读取记录。如密钥可能已被复制，请按记录手册中的“更换密钥”（Changing a key）一节处理。</translation>
    </message>
    <message>
      <source>SERVICE BRAKE</source>
      <translation>常用制动</translation>
    </message>
    <message>
      <source>Sand</source>
      <translation>撒砂</translation>
    </message>
    <message>
      <source>Satellite data</source>
      <translation>卫星数据</translation>
    </message>
    <message>
      <source>Satellite position</source>
      <translation>卫星定位</translation>
    </message>
    <message>
      <source>Satellite position is wrong: not relied on</source>
      <translation>卫星定位异常：已不采信</translation>
    </message>
    <message>
      <source>Satellite receiver</source>
      <translation>卫星接收机</translation>
    </message>
    <message>
      <source>Satellite receiver lost: press Confirm</source>
      <translation>卫星接收机通信中断：请按确认</translation>
    </message>
    <message>
      <source>Satellite reception</source>
      <translation>卫星接收</translation>
    </message>
    <message>
      <source>Satellite speed</source>
      <translation>卫星测速</translation>
    </message>
    <message>
      <source>Satellite speed is wrong: not used</source>
      <translation>卫星测速异常：已停用</translation>
    </message>
    <message>
      <source>Satellites</source>
      <translation>卫星</translation>
    </message>
    <message>
      <source>Save</source>
      <translation>保存</translation>
    </message>
    <message>
      <source>Save as PDF</source>
      <translation>存为 PDF</translation>
    </message>
    <message>
      <source>Save the sheet</source>
      <translation>保存记录表</translation>
    </message>
    <message>
      <source>Save this view…</source>
      <translation>保存当前视图…</translation>
    </message>
    <message>
      <source>Saved as {}</source>
      <translation>已保存为 {}</translation>
    </message>
    <message>
      <source>Saved in {}. It applies when a cab's host next starts.</source>
      <translation>已保存到 {}。车载主机下次启动时生效。</translation>
    </message>
    <message>
      <source>Saved {}</source>
      <translation>已保存 {}</translation>
    </message>
    <message>
      <source>Schematic</source>
      <translation>站场图</translation>
    </message>
    <message>
      <source>Score</source>
      <translation>得分</translation>
    </message>
    <message>
      <source>Scores</source>
      <translation>评分</translation>
    </message>
    <message>
      <source>Seal</source>
      <translation>校验链</translation>
    </message>
    <message>
      <source>Seal it</source>
      <translation>封版</translation>
    </message>
    <message>
      <source>Sealed as version {}. Give every host and terminal this map.</source>
      <translation>已封版为版本 {}。请将此地图发给每台主机和终端。</translation>
    </message>
    <message>
      <source>Sealing</source>
      <translation>封版</translation>
    </message>
    <message>
      <source>Search</source>
      <translation>查询</translation>
    </message>
    <message>
      <source>Second screen</source>
      <translation>第二屏</translation>
    </message>
    <message>
      <source>Section</source>
      <translation>区段</translation>
    </message>
    <message>
      <source>Section work</source>
      <translation>区间作业</translation>
    </message>
    <message>
      <source>Section work is entered at rest.</source>
      <translation>请停车后输入区间作业参数。</translation>
    </message>
    <message>
      <source>Section work is for self-propelled equipment.</source>
      <translation>区间作业仅适用于自轮运转特种设备。</translation>
    </message>
    <message>
      <source>Section work was entered</source>
      <translation>输入区间作业</translation>
    </message>
    <message>
      <source>Section {}</source>
      <translation>区段 {}</translation>
    </message>
    <message>
      <source>Secure the locomotive, and test again.</source>
      <translation>请做好机车防溜后重新试验。</translation>
    </message>
    <message>
      <source>Select</source>
      <translation>选择</translation>
    </message>
    <message>
      <source>Select a finding, to go to it.</source>
      <translation>选择一项检查结果，即可转到该处。</translation>
    </message>
    <message>
      <source>Select a load that you have added.</source>
      <translation>请选择一项自行添加的负载。</translation>
    </message>
    <message>
      <source>Select a train.</source>
      <translation>请选择一列车。</translation>
    </message>
    <message>
      <source>Select an object first.</source>
      <translation>请先选择对象。</translation>
    </message>
    <message>
      <source>Self-test</source>
      <translation>自检</translation>
    </message>
    <message>
      <source>Self-test: no equipment</source>
      <translation>自检：无实际设备</translation>
    </message>
    <message>
      <source>Self-test: no host</source>
      <translation>自检：无主机</translation>
    </message>
    <message>
      <source>Self-test: other end</source>
      <translation>自检：非操纵端</translation>
    </message>
    <message>
      <source>Self-tests</source>
      <translation>自检</translation>
    </message>
    <message>
      <source>Semi-automatic block</source>
      <translation>半自动闭塞</translation>
    </message>
    <message>
      <source>Send</source>
      <translation>发送</translation>
    </message>
    <message>
      <source>Send a plan</source>
      <translation>发送计划</translation>
    </message>
    <message>
      <source>Send it all the same?</source>
      <translation>仍要发送吗？</translation>
    </message>
    <message>
      <source>Senders on the line</source>
      <translation>区间发送器</translation>
    </message>
    <message>
      <source>Sensor 1 is dead</source>
      <translation>传感器1失效</translation>
    </message>
    <message>
      <source>Sensor 1 is reversed</source>
      <translation>传感器1反向</translation>
    </message>
    <message>
      <source>Sensor 1 miscounts</source>
      <translation>传感器1计数有误</translation>
    </message>
    <message>
      <source>Sensor 2 is dead</source>
      <translation>传感器2失效</translation>
    </message>
    <message>
      <source>Sensor 2 is reversed</source>
      <translation>传感器2反向</translation>
    </message>
    <message>
      <source>Sensor 2 miscounts</source>
      <translation>传感器2计数有误</translation>
    </message>
    <message>
      <source>Sent plan {} to locomotive {}: {}</source>
      <translation>已将计划 {} 发往机车 {}：{}</translation>
    </message>
    <message>
      <source>Sent to the printer.</source>
      <translation>已送往打印机。</translation>
    </message>
    <message>
      <source>Separate</source>
      <translation>分开</translation>
    </message>
    <message>
      <source>Serial</source>
      <translation>串口</translation>
    </message>
    <message>
      <source>Serial ports</source>
      <translation>串口</translation>
    </message>
    <message>
      <source>Service</source>
      <translation>常用</translation>
    </message>
    <message>
      <source>Service brake</source>
      <translation>常用制动</translation>
    </message>
    <message>
      <source>Service brake at {value:.1f} km/h: {what}</source>
      <translation>{value:.1f} km/h时常用制动：{what}</translation>
    </message>
    <message>
      <source>Service brakes</source>
      <translation>常用制动</translation>
    </message>
    <message>
      <source>Service desk</source>
      <translation>客服中心</translation>
    </message>
    <message>
      <source>Service relay</source>
      <translation>常用制动继电器</translation>
    </message>
    <message>
      <source>Set a protection stop at {}</source>
      <translation>在 {} 设置作业防护</translation>
    </message>
    <message>
      <source>Set a protection stop on {}. {}</source>
      <translation>已在{} 设置作业防护。{}</translation>
    </message>
    <message>
      <source>Set back</source>
      <translation>后退</translation>
    </message>
    <message>
      <source>Set by</source>
      <translation>办理人</translation>
    </message>
    <message>
      <source>Set it to send every {} s, and look for noise.</source>
      <translation>请将其设为每 {} 秒发送一次，并排查干扰。</translation>
    </message>
    <message>
      <source>Set it to {} fixes a second or more.</source>
      <translation>请设为每秒定位 {} 次或以上。</translation>
    </message>
    <message>
      <source>Set it to {} or less.</source>
      <translation>请设为 {} 或更小。</translation>
    </message>
    <message>
      <source>Set the clock by NTP and test again. If it stays, switch off the receiver's smoothing.</source>
      <translation>请用 NTP 校时后重测。若仍如此，请关闭接收机的平滑功能。</translation>
    </message>
    <message>
      <source>Set the computer's clock: records carry its time.</source>
      <translation>请校准计算机时钟：记录采用该时间。</translation>
    </message>
    <message>
      <source>Set the direction</source>
      <translation>请设定方向</translation>
    </message>
    <message>
      <source>Set the module's watchdog to {} s or less, with every output off.</source>
      <translation>请将模块的看门狗设为 {} 秒或更短，动作时断开全部输出。</translation>
    </message>
    <message>
      <source>Set the route for {} now.</source>
      <translation>现在可以办理 {} 的发车进路。</translation>
    </message>
    <message>
      <source>Set up {} as a maintainer.</source>
      <translation>已将 {} 设为维护员。</translation>
    </message>
    <message>
      <source>Set up {} as an administrator.</source>
      <translation>已将 {} 设为管理员。</translation>
    </message>
    <message>
      <source>Set up {} as an operator.</source>
      <translation>已将 {} 设为值班员。</translation>
    </message>
    <message>
      <source>Set {} km/h on {}. {}</source>
      <translation>已设置限速 {} km/h（{}）。{}</translation>
    </message>
    <message>
      <source>Setting {}</source>
      <translation>设置项 {}</translation>
    </message>
    <message>
      <source>Settings</source>
      <translation>参数</translation>
    </message>
    <message>
      <source>Several tracks are called {}. Give its section.</source>
      <translation>有多条股道名为 {}，请填写区段名。</translation>
    </message>
    <message>
      <source>Shed door</source>
      <translation>库门</translation>
    </message>
    <message>
      <source>Sheet {} from the station system cannot be read, at row {}: {}</source>
      <translation>车站信息系统的通知单 {} 无法读取，第 {} 行：{}</translation>
    </message>
    <message>
      <source>Sheet {} was not read. It begins: {}</source>
      <translation>未读入工作表 {}。其开头为：{}</translation>
    </message>
    <message>
      <source>Sheet {}: {}</source>
      <translation>工作表 {}：{}</translation>
    </message>
    <message>
      <source>Shift report</source>
      <translation>班次报告</translation>
    </message>
    <message>
      <source>Short messages</source>
      <translation>短报文</translation>
    </message>
    <message>
      <source>Short of its signal</source>
      <translation>距信号机</translation>
    </message>
    <message>
      <source>Show all</source>
      <translation>显示全部</translation>
    </message>
    <message>
      <source>Show the alarms</source>
      <translation>查看报警</translation>
    </message>
    <message>
      <source>Shows now</source>
      <translation>当前状态</translation>
    </message>
    <message>
      <source>ShuntGuard</source>
      <translation>调车卫士</translation>
    </message>
    <message>
      <source>Shunter's emergency stop</source>
      <translation>调车员紧急停车</translation>
    </message>
    <message>
      <source>Shunter's stop</source>
      <translation>调车员停车信令</translation>
    </message>
    <message>
      <source>Shunter: couple up</source>
      <translation>调车信令：连接</translation>
    </message>
    <message>
      <source>Shunter: five cars</source>
      <translation>调车信令：五车</translation>
    </message>
    <message>
      <source>Shunter: one car</source>
      <translation>调车信令：一车</translation>
    </message>
    <message>
      <source>Shunter: propel</source>
      <translation>调车信令：推进</translation>
    </message>
    <message>
      <source>Shunter: reduce speed</source>
      <translation>调车信令：减速</translation>
    </message>
    <message>
      <source>Shunter: start</source>
      <translation>调车信令：起动</translation>
    </message>
    <message>
      <source>Shunter: stop</source>
      <translation>调车信令：停车</translation>
    </message>
    <message>
      <source>Shunter: ten cars</source>
      <translation>调车信令：十车</translation>
    </message>
    <message>
      <source>Shunter: three cars</source>
      <translation>调车信令：三车</translation>
    </message>
    <message>
      <source>Shunting</source>
      <translation>调车</translation>
    </message>
    <message>
      <source>Shunting limit</source>
      <translation>调车限速</translation>
    </message>
    <message>
      <source>Shunting plan</source>
      <translation>调车作业通知单</translation>
    </message>
    <message>
      <source>Shut out after wrong passwords</source>
      <translation>密码多次错误，已暂时锁定</translation>
    </message>
    <message>
      <source>Sign for it</source>
      <translation>签收</translation>
    </message>
    <message>
      <source>Sign off</source>
      <translation>退网</translation>
    </message>
    <message>
      <source>Sign off locomotive {}? Its plan ends, and its faults will no longer alarm here.</source>
      <translation>机车 {} 退网？其计划将终止，其故障也不再在此报警。</translation>
    </message>
    <message>
      <source>Sign off now</source>
      <translation>退出登录</translation>
    </message>
    <message>
      <source>Sign off, or change driver</source>
      <translation>退出登录或换班</translation>
    </message>
    <message>
      <source>Sign on</source>
      <translation>司机登录</translation>
    </message>
    <message>
      <source>Sign on, under Menu</source>
      <translation>请按“菜单”登录</translation>
    </message>
    <message>
      <source>Sign on: no host</source>
      <translation>登录：无主机</translation>
    </message>
    <message>
      <source>Sign on: not here</source>
      <translation>登录：此处不可用</translation>
    </message>
    <message>
      <source>Sign on: other end</source>
      <translation>登录：非操纵端</translation>
    </message>
    <message>
      <source>Sign on: stop first</source>
      <translation>登录：须先停车</translation>
    </message>
    <message>
      <source>Signal</source>
      <translation>信号机</translation>
    </message>
    <message>
      <source>Signal lighting</source>
      <translation>信号点灯</translation>
    </message>
    <message>
      <source>Signal open</source>
      <translation>信号已开放</translation>
    </message>
    <message>
      <source>Signal {}</source>
      <translation>信号机 {}</translation>
    </message>
    <message>
      <source>Signal {} closed in the driver's face</source>
      <translation>信号机 {} 突然关闭</translation>
    </message>
    <message>
      <source>Signalling monitor</source>
      <translation>微机监测</translation>
    </message>
    <message>
      <source>Signalling power</source>
      <translation>信号电源</translation>
    </message>
    <message>
      <source>Signals and turnouts</source>
      <translation>站场表示</translation>
    </message>
    <message>
      <source>Signals and turnouts are NOT supervised. Limits on the map still are.</source>
      <translation>不监控信号机和道岔，仍监控地图上的限速和停车点。</translation>
    </message>
    <message>
      <source>Signals passed</source>
      <translation>冒进信号</translation>
    </message>
    <message>
      <source>Signals, turnouts and every limit on the map are supervised.</source>
      <translation>监控信号机、道岔及地图上的全部限速和停车点。</translation>
    </message>
    <message>
      <source>Signatures</source>
      <translation>签字</translation>
    </message>
    <message>
      <source>Signed for at {} · {} of {} done</source>
      <translation>{} 签收 · 已完成 {} 钩，共 {} 钩</translation>
    </message>
    <message>
      <source>Signed for by {}</source>
      <translation>签收人 {}</translation>
    </message>
    <message>
      <source>Signed off locomotive {}.</source>
      <translation>机车 {} 已退网。</translation>
    </message>
    <message>
      <source>Silence</source>
      <translation>中断时长</translation>
    </message>
    <message>
      <source>Silent</source>
      <translation>中断</translation>
    </message>
    <message>
      <source>Silent for {}</source>
      <translation>中断 {}</translation>
    </message>
    <message>
      <source>Simulated equipment</source>
      <translation>模拟设备</translation>
    </message>
    <message>
      <source>Single</source>
      <translation>单点解</translation>
    </message>
    <message>
      <source>Single fix</source>
      <translation>单点解</translation>
    </message>
    <message>
      <source>Site of the limit</source>
      <translation>限速地点</translation>
    </message>
    <message>
      <source>Site's file</source>
      <translation>本站文件</translation>
    </message>
    <message>
      <source>Size</source>
      <translation>大小</translation>
    </message>
    <message>
      <source>Sleeping driver</source>
      <translation>演示：打盹</translation>
    </message>
    <message>
      <source>Slow</source>
      <translation>减速</translation>
    </message>
    <message>
      <source>Slow down</source>
      <translation>减速</translation>
    </message>
    <message>
      <source>Slow down as soon as the arc turns yellow.</source>
      <translation>外圈一变黄就应减速。</translation>
    </message>
    <message>
      <source>Software</source>
      <translation>程序</translation>
    </message>
    <message>
      <source>Software {}</source>
      <translation>软件 {}</translation>
    </message>
    <message>
      <source>Some wagons must be at the end that is chosen.</source>
      <translation>所选的一端必须挂有车辆。</translation>
    </message>
    <message>
      <source>Sound</source>
      <translation>声音</translation>
    </message>
    <message>
      <source>Sound test</source>
      <translation>语音测试</translation>
    </message>
    <message>
      <source>Source</source>
      <translation>源文件</translation>
    </message>
    <message>
      <source>Sources</source>
      <translation>数据源</translation>
    </message>
    <message>
      <source>Speed</source>
      <translation>速度</translation>
    </message>
    <message>
      <source>Speed limit</source>
      <translation>固定限速</translation>
    </message>
    <message>
      <source>Speed limit ahead</source>
      <translation>前方限速</translation>
    </message>
    <message>
      <source>Speed reads 0</source>
      <translation>速度恒为0</translation>
    </message>
    <message>
      <source>Speed sensors disagree: press Confirm</source>
      <translation>测速不一致：请按确认</translation>
    </message>
    <message>
      <source>Speed signal lost: press Confirm</source>
      <translation>速度信号中断，请确认</translation>
    </message>
    <message>
      <source>Speed unknown</source>
      <translation>速度未知</translation>
    </message>
    <message>
      <source>Speed, km/h</source>
      <translation>速度（km/h）</translation>
    </message>
    <message>
      <source>Spliced</source>
      <translation>拼接</translation>
    </message>
    <message>
      <source>Split</source>
      <translation>分割</translation>
    </message>
    <message>
      <source>Spotting</source>
      <translation>对位</translation>
    </message>
    <message>
      <source>Standby</source>
      <translation>备用</translation>
    </message>
    <message>
      <source>Standing</source>
      <translation>未恢复</translation>
    </message>
    <message>
      <source>Standing wagons</source>
      <translation>停留车</translation>
    </message>
    <message>
      <source>Standing wagons ahead</source>
      <translation>前方停留车</translation>
    </message>
    <message>
      <source>Standing: {}</source>
      <translation>未恢复：{}</translation>
    </message>
    <message>
      <source>Start</source>
      <translation>起动</translation>
    </message>
    <message>
      <source>Start afresh, and keep none of this map's names or edits</source>
      <translation>重新开始，不保留此地图的任何名称和修改</translation>
    </message>
    <message>
      <source>Start prompts</source>
      <translation>开始提示</translation>
    </message>
    <message>
      <source>Start the lesson</source>
      <translation>开始本课</translation>
    </message>
    <message>
      <source>Starting</source>
      <translation>起动</translation>
    </message>
    <message>
      <source>Starting effort, kN</source>
      <translation>起动牵引力（kN）</translation>
    </message>
    <message>
      <source>Starts</source>
      <translation>开始时间</translation>
    </message>
    <message>
      <source>Starts and stops</source>
      <translation>开机与关机</translation>
    </message>
    <message>
      <source>State</source>
      <translation>状态</translation>
    </message>
    <message>
      <source>State the drawn length</source>
      <translation>改用绘制的长度</translation>
    </message>
    <message>
      <source>State unknown</source>
      <translation>状态不明</translation>
    </message>
    <message>
      <source>State {}</source>
      <translation>状态量 {}</translation>
    </message>
    <message>
      <source>Station coding</source>
      <translation>站内电码化</translation>
    </message>
    <message>
      <source>Station limit</source>
      <translation>站界</translation>
    </message>
    <message>
      <source>Station limit ahead</source>
      <translation>前方站界</translation>
    </message>
    <message>
      <source>Station relays</source>
      <translation>站内继电器</translation>
    </message>
    <message>
      <source>Station staff</source>
      <translation>站务员</translation>
    </message>
    <message>
      <source>Station system</source>
      <translation>现车系统</translation>
    </message>
    <message>
      <source>Statistics</source>
      <translation>统计</translation>
    </message>
    <message>
      <source>Steady green</source>
      <translation>绿灯</translation>
    </message>
    <message>
      <source>Steady red</source>
      <translation>红灯</translation>
    </message>
    <message>
      <source>Steady white</source>
      <translation>月白</translation>
    </message>
    <message>
      <source>Steady yellow</source>
      <translation>黄灯</translation>
    </message>
    <message>
      <source>Steep fall</source>
      <translation>大下坡</translation>
    </message>
    <message>
      <source>Step</source>
      <translation>经过</translation>
    </message>
    <message>
      <source>Step {value:.0f} was not done</source>
      <translation>第{value:.0f}步未完成</translation>
    </message>
    <message>
      <source>Step {} of {}</source>
      <translation>第{}步，共{}步</translation>
    </message>
    <message>
      <source>Steps of the test</source>
      <translation>库检过程</translation>
    </message>
    <message>
      <source>Still to come</source>
      <translation>待传</translation>
    </message>
    <message>
      <source>Still to confirm</source>
      <translation>尚待确认</translation>
    </message>
    <message>
      <source>Stop</source>
      <translation>停车</translation>
    </message>
    <message>
      <source>Stop before going between wagons.</source>
      <translation>停稳后方可进入车档。</translation>
    </message>
    <message>
      <source>Stop before the level crossing</source>
      <translation>前方道口，一度停车</translation>
    </message>
    <message>
      <source>Stop before the stop point.</source>
      <translation>应在停车点前停车。</translation>
    </message>
    <message>
      <source>Stop in {} m</source>
      <translation>距停车点 {} m</translation>
    </message>
    <message>
      <source>Stop point {} m</source>
      <translation>距停车点 {} m</translation>
    </message>
    <message>
      <source>Stop sign</source>
      <translation>一度停车</translation>
    </message>
    <message>
      <source>Stop sign ahead</source>
      <translation>前方一度停车</translation>
    </message>
    <message>
      <source>Stop, apply the locomotive brake, release the train brake, and confirm.</source>
      <translation>请停车，单阀制动，缓解自阀，然后确认。</translation>
    </message>
    <message>
      <source>Stopped by the shunter: waiting for a go</source>
      <translation>调车员已令停车：等待推进信令</translation>
    </message>
    <message>
      <source>Stopped {value:.1f} m short of {what}</source>
      <translation>在{what}前{value:.1f} m停车</translation>
    </message>
    <message>
      <source>Stopped: the disk is nearly full, or the limit is reached.</source>
      <translation>已停止：磁盘将满或已达容量上限。</translation>
    </message>
    <message>
      <source>Stopping</source>
      <translation>停车中</translation>
    </message>
    <message>
      <source>Stops and limits may be missing: drive on sight</source>
      <translation>防护和限速信息可能不全：目视行车</translation>
    </message>
    <message>
      <source>Supervision is holding the brake on.</source>
      <translation>监控正保持制动。</translation>
    </message>
    <message>
      <source>Supply</source>
      <translation>输入</translation>
    </message>
    <message>
      <source>Survey</source>
      <translation>生成地图</translation>
    </message>
    <message>
      <source>Survey by driving</source>
      <translation>走行测绘</translation>
    </message>
    <message>
      <source>Swap normal and reverse</source>
      <translation>对调定位与反位</translation>
    </message>
    <message>
      <source>Switch off its binary messages, or raise the baud rate at both ends.</source>
      <translation>请关闭其二进制报文，或同时提高两端的波特率。</translation>
    </message>
    <message>
      <source>Switch off {}, or raise the baud rate at both ends.</source>
      <translation>请关闭 {}，或同时提高两端的波特率。</translation>
    </message>
    <message>
      <source>Switch on GST, so that its own estimate of its error counts.</source>
      <translation>请开启 GST，以便采用它自己的误差估计。</translation>
    </message>
    <message>
      <source>Switch {}</source>
      <translation>开关 {}</translation>
    </message>
    <message>
      <source>Switched off</source>
      <translation>断开</translation>
    </message>
    <message>
      <source>Switched on</source>
      <translation>闭合</translation>
    </message>
    <message>
      <source>Switches</source>
      <translation>开关</translation>
    </message>
    <message>
      <source>Synchronising data</source>
      <translation>站场同步数据</translation>
    </message>
    <message>
      <source>System failure: no protection. Stop now</source>
      <translation>主机故障，已无防护，立即停车</translation>
    </message>
    <message>
      <source>System normal</source>
      <translation>系统正常</translation>
    </message>
    <message>
      <source>System {}</source>
      <translation>{} 系</translation>
    </message>
    <message>
      <source>TAX box</source>
      <translation>TAX 箱</translation>
    </message>
    <message>
      <source>TAX box lost: press Confirm</source>
      <translation>TAX 箱通信中断：请按确认</translation>
    </message>
    <message>
      <source>TAX falls silent</source>
      <translation>TAX无数据</translation>
    </message>
    <message>
      <source>TAX speed</source>
      <translation>TAX 箱速度</translation>
    </message>
    <message>
      <source>TAX speed freezes</source>
      <translation>TAX速度冻结</translation>
    </message>
    <message>
      <source>TAX speed is low</source>
      <translation>TAX速度偏低</translation>
    </message>
    <message>
      <source>TAX speed is wrong: not used</source>
      <translation>TAX 箱速度异常：已停用</translation>
    </message>
    <message>
      <source>TAX speed reads 0</source>
      <translation>TAX速度为0</translation>
    </message>
    <message>
      <source>TDCS/CTC</source>
      <translation>TDCS/CTC</translation>
    </message>
    <message>
      <source>TRACTION CUT</source>
      <translation>牵引切除</translation>
    </message>
    <message>
      <source>TRAINING</source>
      <translation>训练模式</translation>
    </message>
    <message>
      <source>TRAINING MAP</source>
      <translation>训练用站场图</translation>
    </message>
    <message>
      <source>Table of objects</source>
      <translation>对象表</translation>
    </message>
    <message>
      <source>Table {}</source>
      <translation>表 {}</translation>
    </message>
    <message>
      <source>Tail has cleared</source>
      <translation>尾部已出清</translation>
    </message>
    <message>
      <source>Take back</source>
      <translation>收权</translation>
    </message>
    <message>
      <source>Take control at this end</source>
      <translation>换为本端操纵</translation>
    </message>
    <message>
      <source>Take it back</source>
      <translation>收回授权</translation>
    </message>
    <message>
      <source>Take the call</source>
      <translation>接听</translation>
    </message>
    <message>
      <source>Take the call first.</source>
      <translation>请先接听。</translation>
    </message>
    <message>
      <source>Target</source>
      <translation>目标</translation>
    </message>
    <message>
      <source>Target distance</source>
      <translation>目标距离</translation>
    </message>
    <message>
      <source>Target speed</source>
      <translation>目标速度</translation>
    </message>
    <message>
      <source>Temporary limit</source>
      <translation>临时限速</translation>
    </message>
    <message>
      <source>Temporary limits or stops have changed</source>
      <translation>临时限速或作业防护已变更</translation>
    </message>
    <message>
      <source>Temporary speed restrictions</source>
      <translation>临时限速</translation>
    </message>
    <message>
      <source>Ten cars</source>
      <translation>十车</translation>
    </message>
    <message>
      <source>Terminal {}</source>
      <translation>终端 {}</translation>
    </message>
    <message>
      <source>Test stops</source>
      <translation>试验停车</translation>
    </message>
    <message>
      <source>Test the brakes too</source>
      <translation>同时试验制动</translation>
    </message>
    <message>
      <source>Test the inputs</source>
      <translation>检测输入</translation>
    </message>
    <message>
      <source>Tested</source>
      <translation>测试时间</translation>
    </message>
    <message>
      <source>Testing…</source>
      <translation>正在检测…</translation>
    </message>
    <message>
      <source>Tests each input, the links, the map, the disk, the clock and the sound.</source>
      <translation>检测各路输入、通信链路、地图、磁盘、时钟和声音。</translation>
    </message>
    <message>
      <source>That call has ended.</source>
      <translation>该召援已结束。</translation>
    </message>
    <message>
      <source>That digit was not taken. The most is {}.</source>
      <translation>该数字未被接受，最大为 {}。</translation>
    </message>
    <message>
      <source>That has changed meanwhile. Look at the list again.</source>
      <translation>该项已发生变化，请重新查看。</translation>
    </message>
    <message>
      <source>That length is not possible for this many wagons.</source>
      <translation>换长与辆数不符。</translation>
    </message>
    <message>
      <source>That mass is not possible for this many wagons.</source>
      <translation>总重与辆数不符。</translation>
    </message>
    <message>
      <source>That number or PIN is wrong.</source>
      <translation>司机号或密码错误。</translation>
    </message>
    <message>
      <source>The MSS service is not running, or cannot write: start `shuntguard mss`. Last heard: {}</source>
      <translation>MSS 服务未运行或无法写盘：请启动 `shuntguard mss`。最后更新：{}</translation>
    </message>
    <message>
      <source>The TAX box has no such number as {}.</source>
      <translation>TAX 箱无法表示机车号 {}。</translation>
    </message>
    <message>
      <source>The TAX box says {}, and the settings {}.</source>
      <translation>TAX 箱为 {}，配置为 {}。</translation>
    </message>
    <message>
      <source>The TAX box was silent for {}.</source>
      <translation>TAX 箱通信中断 {}。</translation>
    </message>
    <message>
      <source>The TAX speed of locomotive {} is wrong.</source>
      <translation>机车 {} TAX 箱速度异常。</translation>
    </message>
    <message>
      <source>The TAX speed was set aside for {}.</source>
      <translation>TAX 箱速度停用 {}。</translation>
    </message>
    <message>
      <source>The advice has failed. Nothing else is affected.</source>
      <translation>发车建议出现故障，其他功能不受影响。</translation>
    </message>
    <message>
      <source>The allowance for an inexact speed</source>
      <translation>测速误差余量</translation>
    </message>
    <message>
      <source>The authority to drive was changed</source>
      <translation>改变自动驾驶授权</translation>
    </message>
    <message>
      <source>The backup held changes that the ledger lacked, and has been merged. Check what is in force.</source>
      <translation>备份中有台账缺少的变更，现已合并。请核对生效中的内容。</translation>
    </message>
    <message>
      <source>The brake output is cut out: no protection</source>
      <translation>制动输出已切除：无防护</translation>
    </message>
    <message>
      <source>The brake test failed: do not move, call maintenance</source>
      <translation>制动试验不合格：不得动车，请通知维修</translation>
    </message>
    <message>
      <source>The brakes of locomotive {} are weaker than expected.</source>
      <translation>机车 {} 的车列制动力低于预期。</translation>
    </message>
    <message>
      <source>The brakes were weaker than expected for {}.</source>
      <translation>制动力偏弱持续 {}。</translation>
    </message>
    <message>
      <source>The bus is down, or has no majority</source>
      <translation>消息总线中断或未达多数</translation>
    </message>
    <message>
      <source>The centre</source>
      <translation>中心</translation>
    </message>
    <message>
      <source>The centre heard nothing from it near this time.</source>
      <translation>该时刻前后中心未收到其信息。</translation>
    </message>
    <message>
      <source>The check finds nothing.</source>
      <translation>检查未发现问题。</translation>
    </message>
    <message>
      <source>The check finds {} errors. Mend them first.</source>
      <translation>检查发现 {} 项错误。请先改正。</translation>
    </message>
    <message>
      <source>The clock of ground host {} disagrees with satellite time.</source>
      <translation>地面主机 {} 的时钟与卫星时间不符。</translation>
    </message>
    <message>
      <source>The clock of locomotive {} disagrees with satellite time.</source>
      <translation>机车 {} 的时钟与卫星时间不符。</translation>
    </message>
    <message>
      <source>The clock was moved. The record before this ends at {}</source>
      <translation>时钟已调整，此前的记录止于 {}</translation>
    </message>
    <message>
      <source>The clock was set</source>
      <translation>校时</translation>
    </message>
    <message>
      <source>The consist is {} m long, and {} only {} m.</source>
      <translation>车列长 {} m，而{}只有 {} m。</translation>
    </message>
    <message>
      <source>The consist may have parted: stop and check it</source>
      <translation>车列可能分离：请停车检查</translation>
    </message>
    <message>
      <source>The consist of locomotive {} is not as entered.</source>
      <translation>机车 {} 的车列与输入的编组不符。</translation>
    </message>
    <message>
      <source>The consist of locomotive {} may have parted.</source>
      <translation>{}号调机的车列可能分离。</translation>
    </message>
    <message>
      <source>The consist was entered</source>
      <translation>输入编组</translation>
    </message>
    <message>
      <source>The consist would have more than {} wagons.</source>
      <translation>车列将超过 {} 辆。</translation>
    </message>
    <message>
      <source>The control unit is silent.</source>
      <translation>控车单元无数据。</translation>
    </message>
    <message>
      <source>The control unit was silent for {}.</source>
      <translation>控车单元通信中断 {}。</translation>
    </message>
    <message>
      <source>The count is given twice, in {} and in {}.</source>
      <translation>辆数填了两处：{} 和 {}。</translation>
    </message>
    <message>
      <source>The device plays. Make sure that you heard it.</source>
      <translation>设备已播放，请确认已听到。</translation>
    </message>
    <message>
      <source>The direction was set</source>
      <translation>设定方向</translation>
    </message>
    <message>
      <source>The disk cannot be written</source>
      <translation>磁盘无法写入</translation>
    </message>
    <message>
      <source>The disk lost {} cycles.</source>
      <translation>磁盘故障，丢失 {} 个周期的记录。</translation>
    </message>
    <message>
      <source>The disk of ground host {} cannot be written.</source>
      <translation>地面主机 {} 的磁盘无法写入。</translation>
    </message>
    <message>
      <source>The disk of ground host {} is nearly full.</source>
      <translation>地面主机 {} 的磁盘将满。</translation>
    </message>
    <message>
      <source>The disk of locomotive {} is nearly full.</source>
      <translation>机车 {} 的磁盘将满。</translation>
    </message>
    <message>
      <source>The display in control is lost. After a stop, the reverser lets it go on slowly.</source>
      <translation>主控显示器故障。停车后可用换向手柄确认，限速运行。</translation>
    </message>
    <message>
      <source>The display in control is lost. The locomotive is being stopped.</source>
      <translation>操纵端显示器通信中断，机车将被制动停车。</translation>
    </message>
    <message>
      <source>The display in control was lost for {}.</source>
      <translation>操作端显示器中断 {}。</translation>
    </message>
    <message>
      <source>The driver accepted leave to pass {}.</source>
      <translation>司机已确认越过{}的许可。</translation>
    </message>
    <message>
      <source>The driver signed for plan {}, revision {}.</source>
      <translation>司机已签收计划 {} 第 {} 版。</translation>
    </message>
    <message>
      <source>The driver signed off</source>
      <translation>司机已退出登录</translation>
    </message>
    <message>
      <source>The duty officer has set the position</source>
      <translation>值班员已设定机车位置</translation>
    </message>
    <message>
      <source>The file before this one was moved, deleted or replaced while it was being written</source>
      <translation>上一个文件在写入期间被移走、删除或替换</translation>
    </message>
    <message>
      <source>The first user is set up on the centre's computer, with `shuntguard users set`.</source>
      <translation>首个用户请在中心计算机上用 `shuntguard users set` 建立。</translation>
    </message>
    <message>
      <source>The first {} hooks are done, and cannot be changed.</source>
      <translation>前 {} 钩已完成，不能更改。</translation>
    </message>
    <message>
      <source>The first {} of {} rows. Export has them all.</source>
      <translation>显示前 {} 行，共 {} 行。导出可得全部。</translation>
    </message>
    <message>
      <source>The fix is on no track.</source>
      <translation>定位点不在任何股道上。</translation>
    </message>
    <message>
      <source>The ground cannot be heard. You can log in if you have done so here in the last {} days.</source>
      <translation>与地面主机通信中断。最近 {} 天内在本终端登录过的用户仍可登录。</translation>
    </message>
    <message>
      <source>The ground did not answer. See whether it was done before you ask again.</source>
      <translation>地面主机未应答。再次办理前，请先查看是否已生效。</translation>
    </message>
    <message>
      <source>The ground has other versions: {}</source>
      <translation>地面主机版本不一致：{}</translation>
    </message>
    <message>
      <source>The ground holds too many long plans. Shorten this one, or withdraw another.</source>
      <translation>地面保存的长计划过多。请缩短本计划，或撤回其他计划。</translation>
    </message>
    <message>
      <source>The ground was not heard for {}.</source>
      <translation>车地通信中断 {}。</translation>
    </message>
    <message>
      <source>The ground's settings do not let this terminal collect.</source>
      <translation>地面主机的配置不允许本终端收集记录。</translation>
    </message>
    <message>
      <source>The handling of the locomotive</source>
      <translation>机车操纵</translation>
    </message>
    <message>
      <source>The help-call service did not answer. See whether it was done.</source>
      <translation>召援服务未应答，请核对是否已执行。</translation>
    </message>
    <message>
      <source>The help-call service does not answer.</source>
      <translation>召援服务无应答。</translation>
    </message>
    <message>
      <source>The help-call service does not answer. No help call can be heard.</source>
      <translation>召援服务无应答，收不到任何召援。</translation>
    </message>
    <message>
      <source>The host cannot read it.</source>
      <translation>主机无法读取该文件。</translation>
    </message>
    <message>
      <source>The host cannot read its records or their key.</source>
      <translation>主机无法读取其记录或密钥。</translation>
    </message>
    <message>
      <source>The host started</source>
      <translation>主机开机</translation>
    </message>
    <message>
      <source>The host took up what it had stored</source>
      <translation>主机恢复掉电前的数据</translation>
    </message>
    <message>
      <source>The host was reset, and away for {}.</source>
      <translation>主机异常复位，中断 {}。</translation>
    </message>
    <message>
      <source>The host was stopped</source>
      <translation>主机关机</translation>
    </message>
    <message>
      <source>The host's file is damaged or changed. The part before that has been collected.</source>
      <translation>主机上的文件已损坏或被改动。此前的部分已收集。</translation>
    </message>
    <message>
      <source>The host's file no longer holds all that was collected. The copy has been kept.</source>
      <translation>主机上的文件已缺少部分已收集的内容。副本已保留。</translation>
    </message>
    <message>
      <source>The interlocking is heard.</source>
      <translation>已收到联锁数据。</translation>
    </message>
    <message>
      <source>The lamp controller of locomotive {} is stuck.</source>
      <translation>机车 {} 灯显信令停止更新。</translation>
    </message>
    <message>
      <source>The lamp controller was stuck for {}.</source>
      <translation>灯显信令停止更新 {}。</translation>
    </message>
    <message>
      <source>The lamp radio was silent for {}.</source>
      <translation>灯显设备通信中断 {}。</translation>
    </message>
    <message>
      <source>The leave ends within two minutes</source>
      <translation>出站调车时间不足两分钟</translation>
    </message>
    <message>
      <source>The leave is over: return to the station</source>
      <translation>出站调车许可已终止：请返回站内</translation>
    </message>
    <message>
      <source>The leave of locomotive {} is over, and it is not known to be back.</source>
      <translation>机车 {} 的出站许可已终止，尚未确认返回站内。</translation>
    </message>
    <message>
      <source>The ledger has been lost. Enter again all that should be in force, and then confirm this.</source>
      <translation>台账已丢失。请重新录入所有应有的防护、限速和停留车，然后确认本项。</translation>
    </message>
    <message>
      <source>The length does not fit: confirm, check the consist</source>
      <translation>车列长度与区段占用不符，请确认并核对编组</translation>
    </message>
    <message>
      <source>The lie of points was confirmed</source>
      <translation>确认了道岔位置</translation>
    </message>
    <message>
      <source>The list is full, with {} entries.</source>
      <translation>列表已满（{} 项）。</translation>
    </message>
    <message>
      <source>The list is full.</source>
      <translation>列表已满。</translation>
    </message>
    <message>
      <source>The list of drivers cannot be read: tell maintenance.</source>
      <translation>无法读取司机名册，请通知维修。</translation>
    </message>
    <message>
      <source>The locomotive brake is not on.</source>
      <translation>单阀未制动。</translation>
    </message>
    <message>
      <source>The locomotive is moving, or under power.</source>
      <translation>机车正在移动或已加载。</translation>
    </message>
    <message>
      <source>The maintenance terminal cannot hear the ground.</source>
      <translation>维护终端与地面主机通信中断。</translation>
    </message>
    <message>
      <source>The map</source>
      <translation>地图</translation>
    </message>
    <message>
      <source>The map differs from the ground's: press Confirm</source>
      <translation>地图版本与地面不一致，请确认</translation>
    </message>
    <message>
      <source>The map does not show the line. Enter its block sections and its senders.</source>
      <translation>站场图不含区间，请填写闭塞分区和发送器的数量。</translation>
    </message>
    <message>
      <source>The map gives {}.</source>
      <translation>站场图为 {}。</translation>
    </message>
    <message>
      <source>The map has invented objects, so its counts are not the station's.</source>
      <translation>站场图含有虚构的设备，统计数量并非车站的实际数量。</translation>
    </message>
    <message>
      <source>The map has no signal {}.</source>
      <translation>站场图中没有信号机 {}。</translation>
    </message>
    <message>
      <source>The map has no signals.</source>
      <translation>站场图中没有信号机。</translation>
    </message>
    <message>
      <source>The map has no station limit or open end, so no train can leave.</source>
      <translation>站场图没有站界或敞口端，列车无法出场。</translation>
    </message>
    <message>
      <source>The map has no station limit.</source>
      <translation>地图中没有站界。</translation>
    </message>
    <message>
      <source>The method has no band for more than {} block sections. Add the relays' further load.</source>
      <translation>本方法没有超过 {} 个闭塞分区的档位，请另行添加继电器的负载。</translation>
    </message>
    <message>
      <source>The method has no band for more than {} turnouts. Add the relays' further load.</source>
      <translation>本方法没有超过 {} 组道岔的档位，请另行添加继电器的负载。</translation>
    </message>
    <message>
      <source>The method is given twice, in {} and in {}.</source>
      <translation>作业方法填了两处：{} 和 {}。</translation>
    </message>
    <message>
      <source>The method is the bare number {}. A spreadsheet drops a leading +: type 挂.</source>
      <translation>作业方法只有数字 {}。电子表格会去掉开头的“+”，请改写“挂”。</translation>
    </message>
    <message>
      <source>The mode switch was turned</source>
      <translation>转换驾驶模式</translation>
    </message>
    <message>
      <source>The name or the password is wrong</source>
      <translation>用户名或密码错误</translation>
    </message>
    <message>
      <source>The name or the password is wrong, or has not been used here in the last {} days.</source>
      <translation>用户名或密码错误，或最近 {} 天内未在本终端登录过。</translation>
    </message>
    <message>
      <source>The name or the password is wrong.</source>
      <translation>用户名或密码错误。</translation>
    </message>
    <message>
      <source>The newest {}</source>
      <translation>最新的 {} 条</translation>
    </message>
    <message>
      <source>The newest {}: narrow the search for the rest</source>
      <translation>最新的 {} 条：缩小范围可查其余</translation>
    </message>
    <message>
      <source>The note {} changes the hooks. Give each hook that holds its own row, and delete the rest.</source>
      <translation>记事“{}”会改变钩计划。请每钩单列一行，并删去作废的钩。</translation>
    </message>
    <message>
      <source>The numbers jump from {} to {}.</source>
      <translation>序号从 {} 跳到了 {}。</translation>
    </message>
    <message>
      <source>The other end has failed: stop, then press Mode</source>
      <translation>操纵端显示器故障：请停车后按“模式”换端</translation>
    </message>
    <message>
      <source>The other end is in control</source>
      <translation>另一端正在操纵</translation>
    </message>
    <message>
      <source>The other host</source>
      <translation>另一台主机</translation>
    </message>
    <message>
      <source>The passes disagree: {}</source>
      <translation>各遍走行不一致：{}</translation>
    </message>
    <message>
      <source>The permitted speed fell at once from {} to {} km/h, at a speed of {} km/h</source>
      <translation>允许速度由 {} km/h 突降至 {} km/h，当时速度 {} km/h</translation>
    </message>
    <message>
      <source>The pipe is at {} kPa.</source>
      <translation>列车管压力 {} kPa。</translation>
    </message>
    <message>
      <source>The plan has been withdrawn</source>
      <translation>调车计划已撤回</translation>
    </message>
    <message>
      <source>The plan has changed: stop, and sign for it</source>
      <translation>计划已变更：请停车签收</translation>
    </message>
    <message>
      <source>The plan is finished</source>
      <translation>本批计划完成</translation>
    </message>
    <message>
      <source>The plan was signed for</source>
      <translation>签收计划</translation>
    </message>
    <message>
      <source>The points did not lie as confirmed: check the road</source>
      <translation>道岔位置与确认不符：请核对股道</translation>
    </message>
    <message>
      <source>The port is open.</source>
      <translation>端口已打开。</translation>
    </message>
    <message>
      <source>The position is in doubt, and some stops may be missed: drive on sight.</source>
      <translation>位置不确定，部分停车点可能无防护，请目视行车。</translation>
    </message>
    <message>
      <source>The position is unknown. Only the speed is supervised: drive on sight.</source>
      <translation>位置未知，只监控速度，请注意瞭望。</translation>
    </message>
    <message>
      <source>The position was known only to ±{} m, so each target counted as nearer</source>
      <translation>定位误差达 ±{} m，各目标均按较近距离计算</translation>
    </message>
    <message>
      <source>The position was set</source>
      <translation>人工定位</translation>
    </message>
    <message>
      <source>The position was unknown for {}.</source>
      <translation>位置不明，持续 {}。</translation>
    </message>
    <message>
      <source>The printer did not take it.</source>
      <translation>打印机未接受。</translation>
    </message>
    <message>
      <source>The program differs from the ground's: press Confirm</source>
      <translation>程序版本与地面不一致：请按确认</translation>
    </message>
    <message>
      <source>The protection made the whole stop</source>
      <translation>这次停车完全由防护完成</translation>
    </message>
    <message>
      <source>The protection stop on {} was missing here. Locomotive {} has given it back.</source>
      <translation>地面缺少{} 的作业防护，已由机车 {} 回传恢复。</translation>
    </message>
    <message>
      <source>The protection was not intervening.</source>
      <translation>此刻没有防护动作。</translation>
    </message>
    <message>
      <source>The receiver's clock has stepped</source>
      <translation>卫星接收机时间跳变</translation>
    </message>
    <message>
      <source>The receiver's clock of locomotive {} has stepped.</source>
      <translation>机车 {} 卫星接收机时间跳变。</translation>
    </message>
    <message>
      <source>The receiver's clock was in doubt for {}.</source>
      <translation>卫星接收机时间异常持续 {}。</translation>
    </message>
    <message>
      <source>The record goes on in another file</source>
      <translation>记录转入下一个文件</translation>
    </message>
    <message>
      <source>The relays stayed up with no order.</source>
      <translation>没有命令时继电器仍然吸起。</translation>
    </message>
    <message>
      <source>The restriction on {} now lies on {}. Set it again where it belongs.</source>
      <translation>{} 的防护或限速现落在 {} 上。请在正确位置重新设置。</translation>
    </message>
    <message>
      <source>The route from {} runs over the train at {}. Send that one first.</source>
      <translation>{} 的进路经过停在 {} 的列车，请先发出该车。</translation>
    </message>
    <message>
      <source>The route set for locomotive {} does not lead to its next hook.</source>
      <translation>为机车 {} 排列的进路不通往下一钩的股道。</translation>
    </message>
    <message>
      <source>The satellite position of locomotive {} is wrong.</source>
      <translation>机车 {} 卫星定位异常。</translation>
    </message>
    <message>
      <source>The satellite position was set aside for {}.</source>
      <translation>卫星定位停用 {}。</translation>
    </message>
    <message>
      <source>The satellite receiver was silent for {}.</source>
      <translation>卫星接收机通信中断 {}。</translation>
    </message>
    <message>
      <source>The satellite speed of locomotive {} is wrong.</source>
      <translation>机车 {} 卫星测速异常。</translation>
    </message>
    <message>
      <source>The satellite speed was set aside for {}.</source>
      <translation>卫星测速停用 {}。</translation>
    </message>
    <message>
      <source>The saved views cannot be read: {}</source>
      <translation>无法读取已保存的视图：{}</translation>
    </message>
    <message>
      <source>The section under locomotive {} shows clear.</source>
      <translation>机车 {} 所在区段无占用表示。</translation>
    </message>
    <message>
      <source>The sensors gave the wrong direction under power, and may be wired in reverse</source>
      <translation>牵引时传感器给出的方向相反，其接线可能接反</translation>
    </message>
    <message>
      <source>The service has no power design. Make one on the workbench, and start it again.</source>
      <translation>监测服务没有电源设计值。请在工作台中完成设计，再重启服务。</translation>
    </message>
    <message>
      <source>The settings name none.</source>
      <translation>配置中未指定密钥。</translation>
    </message>
    <message>
      <source>The settings of locomotive {} are not beside this map. Enter these there: {}</source>
      <translation>机车 {} 的配置文件不在此地图旁。请在其中填写：{}</translation>
    </message>
    <message>
      <source>The sheet is for locomotive {}, not {}.</source>
      <translation>通知单上的调机是 {}，不是 {}。</translation>
    </message>
    <message>
      <source>The signal ahead is closed</source>
      <translation>前方信号关闭</translation>
    </message>
    <message>
      <source>The signal has closed: stop now</source>
      <translation>信号突变，立即停车</translation>
    </message>
    <message>
      <source>The signal is open</source>
      <translation>信号开放</translation>
    </message>
    <message>
      <source>The source of help buttons is silent ({} points): {}</source>
      <translation>求助按钮的采集设备失联（{} 处）：{}</translation>
    </message>
    <message>
      <source>The speed limit on {} was missing here. Locomotive {} has given it back.</source>
      <translation>地面缺少{} 的临时限速，已由机车 {} 回传恢复。</translation>
    </message>
    <message>
      <source>The speed might have been {} km/h higher, and that was supervised</source>
      <translation>实际速度可能高出 {} km/h，按较高值监控</translation>
    </message>
    <message>
      <source>The speed sensors disagreed for {}.</source>
      <translation>测速不一致持续 {}。</translation>
    </message>
    <message>
      <source>The speed sensors of locomotive {} disagree.</source>
      <translation>机车 {} 各测速源不一致。</translation>
    </message>
    <message>
      <source>The speed was at or above the permitted speed on the dial for {} s</source>
      <translation>速度达到或超过表盘所示的允许速度，持续 {} s</translation>
    </message>
    <message>
      <source>The speed was reaching the permitted speed on the dial</source>
      <translation>速度逼近表盘所示的允许速度</translation>
    </message>
    <message>
      <source>The spreadsheet has turned a hook such as 5-3 into the date {}. Type 5道-3.</source>
      <translation>电子表格把“5-3”这样的钩计划变成了日期 {}，请改写为“5道-3”。</translation>
    </message>
    <message>
      <source>The state of signals and turnouts is lost.</source>
      <translation>站场表示中断。</translation>
    </message>
    <message>
      <source>The station limit will no longer stop it. Is the line clear for it?</source>
      <translation>站界将不再防护。区间是否具备条件？</translation>
    </message>
    <message>
      <source>The stored state was lost: tell the duty officer</source>
      <translation>存储数据曾丢失：请报告值班员</translation>
    </message>
    <message>
      <source>The stretch has no length.</source>
      <translation>区间长度为零。</translation>
    </message>
    <message>
      <source>The system brakes for</source>
      <translation>制动防护</translation>
    </message>
    <message>
      <source>The track under the locomotive shows clear</source>
      <translation>机车所在区段无占用表示</translation>
    </message>
    <message>
      <source>The train at {} is {} m too long for its road.</source>
      <translation>{} 前的列车比所在线路长 {} m。</translation>
    </message>
    <message>
      <source>The train brake will be released and applied. Is the locomotive brake on, and everyone clear?</source>
      <translation>即将缓解并施加自动制动。单阀是否已制动，人员是否已离开？</translation>
    </message>
    <message>
      <source>The train brake works</source>
      <translation>试风合格</translation>
    </message>
    <message>
      <source>The train-control port was lost for {}.</source>
      <translation>列控接口中断 {}。</translation>
    </message>
    <message>
      <source>The trains at {} and {} are too long to stand clear of each other.</source>
      <translation>{} 与 {} 前的列车过长，不可能同时停放。</translation>
    </message>
    <message>
      <source>The turnout ahead has no indication</source>
      <translation>前方道岔无表示</translation>
    </message>
    <message>
      <source>The turnout ahead is set against you</source>
      <translation>前方道岔位置不对</translation>
    </message>
    <message>
      <source>The two ground hosts both changed user {}. Check that user.</source>
      <translation>两台地面主机各自修改过用户 {}。请核对该用户。</translation>
    </message>
    <message>
      <source>The two ground hosts gave locomotive {} different leave. Check it.</source>
      <translation>两台地面主机给机车 {} 的出站许可不一致。请核对。</translation>
    </message>
    <message>
      <source>The two ground hosts gave locomotive {} different plans: {} and {}. Check it.</source>
      <translation>两台地面主机给机车 {} 的计划不一致：{} 与 {}。请核对。</translation>
    </message>
    <message>
      <source>The two ground hosts had worked apart. Their ledgers have been joined.</source>
      <translation>两台地面主机曾各自独立工作，台账现已合并。</translation>
    </message>
    <message>
      <source>The two ground hosts listed different wagons on {}. Both lists are kept: check them.</source>
      <translation>两台地面主机登记的 {} 停留车不一致，均已保留。请核对。</translation>
    </message>
    <message>
      <source>The two passwords differ.</source>
      <translation>两次输入的密码不一致。</translation>
    </message>
    <message>
      <source>The users have been lost. Set one up at a ground host's console.</source>
      <translation>用户数据已丢失。请在地面主机的控制台上设置用户。</translation>
    </message>
    <message>
      <source>The usual wagon</source>
      <translation>默认车辆</translation>
    </message>
    <message>
      <source>The version that it replaces is kept in {}.</source>
      <translation>被替换的版本保存在 {}。</translation>
    </message>
    <message>
      <source>The views could not be saved, and will not outlast a restart: {}</source>
      <translation>视图未能保存，重启后将丢失：{}</translation>
    </message>
    <message>
      <source>The work must end after it starts, and not in the past.</source>
      <translation>结束时间须晚于开始时间和当前时间。</translation>
    </message>
    <message>
      <source>The work time ends within five minutes</source>
      <translation>作业时间将在5分钟内结束</translation>
    </message>
    <message>
      <source>The workbench could not be started.</source>
      <translation>工作台无法启动。</translation>
    </message>
    <message>
      <source>The yard's state</source>
      <translation>站场状态</translation>
    </message>
    <message>
      <source>Their number differs from the settings</source>
      <translation>数量与配置不符</translation>
    </message>
    <message>
      <source>Their rights are not tested on this system.</source>
      <translation>本系统上不检查其权限。</translation>
    </message>
    <message>
      <source>Their state is known.</source>
      <translation>状态正常。</translation>
    </message>
    <message>
      <source>Their state is not known.</source>
      <translation>状态未知。</translation>
    </message>
    <message>
      <source>Their test was not confirmed.</source>
      <translation>未确认进行制动试验。</translation>
    </message>
    <message>
      <source>There are users already. Log in.</source>
      <translation>已有用户，请登录。</translation>
    </message>
    <message>
      <source>There are {} cells under {} headings.</source>
      <translation>该行有 {} 格，而表头只有 {} 格。</translation>
    </message>
    <message>
      <source>There is a user {} already.</source>
      <translation>用户 {} 已存在。</translation>
    </message>
    <message>
      <source>There is already a {}.</source>
      <translation>已经有{}。</translation>
    </message>
    <message>
      <source>There is no RTK fix.</source>
      <translation>没有 RTK 固定解。</translation>
    </message>
    <message>
      <source>There is no earlier event.</source>
      <translation>没有更早的事件。</translation>
    </message>
    <message>
      <source>There is no earlier version to compare with.</source>
      <translation>没有可供比较的早期版本。</translation>
    </message>
    <message>
      <source>There is no later event.</source>
      <translation>没有更晚的事件。</translation>
    </message>
    <message>
      <source>There is no link to the ground.</source>
      <translation>与地面主机通信中断。</translation>
    </message>
    <message>
      <source>There is no plan.</source>
      <translation>没有计划。</translation>
    </message>
    <message>
      <source>There is no record of this period.</source>
      <translation>所选时段没有记录。</translation>
    </message>
    <message>
      <source>There is no record to replay.</source>
      <translation>没有可回放的记录。</translation>
    </message>
    <message>
      <source>There is no route: {}</source>
      <translation>没有该进路：{}</translation>
    </message>
    <message>
      <source>There is no satellite time to hold it against.</source>
      <translation>没有可供比对的卫星时间。</translation>
    </message>
    <message>
      <source>There is no station limit {}.</source>
      <translation>没有站界 {}。</translation>
    </message>
    <message>
      <source>There is no such map yet. Import or survey it.</source>
      <translation>此地图尚不存在。请导入或测绘。</translation>
    </message>
    <message>
      <source>There is no track {}.</source>
      <translation>没有股道 {}。</translation>
    </message>
    <message>
      <source>There is no track.</source>
      <translation>未填股道。</translation>
    </message>
    <message>
      <source>There is no user yet. Set up the administrator</source>
      <translation>尚无用户，请设置管理员</translation>
    </message>
    <message>
      <source>There is no user yet. Set up the administrator at the operator terminal.</source>
      <translation>尚无用户。请先在操作终端设置管理员。</translation>
    </message>
    <message>
      <source>There is no {}.</source>
      <translation>没有{}。</translation>
    </message>
    <message>
      <source>There must be an administrator.</source>
      <translation>至少要保留一名管理员。</translation>
    </message>
    <message>
      <source>There was no RTK fix for {}.</source>
      <translation>连续 {} 没有 RTK 固定解。</translation>
    </message>
    <message>
      <source>There was no help call in this period.</source>
      <translation>该时段没有召援。</translation>
    </message>
    <message>
      <source>These wagons must not be kicked</source>
      <translation>本钩车辆禁止溜放</translation>
    </message>
    <message>
      <source>They agree</source>
      <translation>一致</translation>
    </message>
    <message>
      <source>They disagree</source>
      <translation>不一致</translation>
    </message>
    <message>
      <source>This call came from a button, so nobody can read text.</source>
      <translation>按钮召援，对方无法接收文字。</translation>
    </message>
    <message>
      <source>This call can take no more messages.</source>
      <translation>该召援的消息已达上限。</translation>
    </message>
    <message>
      <source>This display's map or program is not the host's</source>
      <translation>本显示器的地图或程序与主机不一致</translation>
    </message>
    <message>
      <source>This file may hide or strike out cells in a way that is not read. Compare it with the result.</source>
      <translation>此文件可能以无法识别的方式隐藏单元格或加删除线。请与读入结果核对。</translation>
    </message>
    <message>
      <source>This host</source>
      <translation>本机</translation>
    </message>
    <message>
      <source>This is the reference</source>
      <translation>此为参考曲线</translation>
    </message>
    <message>
      <source>This map has no kilometre posts.</source>
      <translation>本地图没有公里标。</translation>
    </message>
    <message>
      <source>This map was edited elsewhere, and has not been sealed since.</source>
      <translation>此地图在别处修改过，之后尚未封版。</translation>
    </message>
    <message>
      <source>This needs more points from a survey.</source>
      <translation>此处需要补测更多的点。</translation>
    </message>
    <message>
      <source>This result is not stored. Print it, or save it elsewhere. {}</source>
      <translation>本次成绩未能保存，请打印或另存。{}</translation>
    </message>
    <message>
      <source>This route does not lead to the next hook</source>
      <translation>进路不通往下一钩的股道</translation>
    </message>
    <message>
      <source>This row is between hooks, and is not one.</source>
      <translation>该行夹在钩计划之间，但不是钩计划。</translation>
    </message>
    <message>
      <source>This scenario's cab does not have it.</source>
      <translation>本场景的机车未装此设备。</translation>
    </message>
    <message>
      <source>This service</source>
      <translation>本服务</translation>
    </message>
    <message>
      <source>This terminal</source>
      <translation>本终端</translation>
    </message>
    <message>
      <source>This terminal lacks the key of those records.</source>
      <translation>本终端没有这些记录的密钥。</translation>
    </message>
    <message>
      <source>This terminal's disk cannot be written.</source>
      <translation>本终端磁盘无法写入。</translation>
    </message>
    <message>
      <source>This terminal's own record</source>
      <translation>本终端的实时记录</translation>
    </message>
    <message>
      <source>This terminal's settings do not ask it to collect.</source>
      <translation>本终端的配置未启用记录收集。</translation>
    </message>
    <message>
      <source>This type ships with ShuntGuard.</source>
      <translation>此型号随调车卫士提供。</translation>
    </message>
    <message>
      <source>Three cars</source>
      <translation>三车</translation>
    </message>
    <message>
      <source>Throttle</source>
      <translation>主手柄</translation>
    </message>
    <message>
      <source>Through the throat</source>
      <translation>咽喉区速度</translation>
    </message>
    <message>
      <source>Throw number {}</source>
      <translation>第 {} 次动作</translation>
    </message>
    <message>
      <source>Thrown</source>
      <translation>转换正常</translation>
    </message>
    <message>
      <source>Throws</source>
      <translation>动作记录</translation>
    </message>
    <message>
      <source>Time</source>
      <translation>时间</translation>
    </message>
    <message>
      <source>Time chart</source>
      <translation>时间图</translation>
    </message>
    <message>
      <source>Time limits</source>
      <translation>时限设置</translation>
    </message>
    <message>
      <source>Time, from and to</source>
      <translation>作业起止时间</translation>
    </message>
    <message>
      <source>Timeline</source>
      <translation>时间分布</translation>
    </message>
    <message>
      <source>Tippler</source>
      <translation>翻车机</translation>
    </message>
    <message>
      <source>To all callers</source>
      <translation>发给全部求助人</translation>
    </message>
    <message>
      <source>To and fro</source>
      <translation>自动往返</translation>
    </message>
    <message>
      <source>To caller {}</source>
      <translation>发给求助人 {}</translation>
    </message>
    <message>
      <source>To check</source>
      <translation>待核对</translation>
    </message>
    <message>
      <source>To couple, run gently into standing wagons.</source>
      <translation>低速靠上停留车即可连挂。</translation>
    </message>
    <message>
      <source>To the blades, m</source>
      <translation>至尖轨（m）</translation>
    </message>
    <message>
      <source>To the crest</source>
      <translation>距峰顶</translation>
    </message>
    <message>
      <source>To the fouling point, m</source>
      <translation>至警冲标（m）</translation>
    </message>
    <message>
      <source>To the post, in km: 12.345</source>
      <translation>终点里程（km），如 12.345</translation>
    </message>
    <message>
      <source>To the target</source>
      <translation>距目标</translation>
    </message>
    <message>
      <source>To throw a turnout</source>
      <translation>道岔转换时间</translation>
    </message>
    <message>
      <source>To, as hours and minutes: 0930</source>
      <translation>结束时分，如 0930</translation>
    </message>
    <message>
      <source>To, m</source>
      <translation>终点（m）</translation>
    </message>
    <message>
      <source>Toe</source>
      <translation>岔前线路</translation>
    </message>
    <message>
      <source>Too fast</source>
      <translation>超速</translation>
    </message>
    <message>
      <source>Too few wagons</source>
      <translation>辆数少输</translation>
    </message>
    <message>
      <source>Too many failed logins; wait a minute</source>
      <translation>登录失败次数过多，请一分钟后再试</translation>
    </message>
    <message>
      <source>Too many wrong tries. Try again in {} min.</source>
      <translation>错误次数过多，请 {} 分钟后再试。</translation>
    </message>
    <message>
      <source>Too short a length</source>
      <translation>换长少输</translation>
    </message>
    <message>
      <source>Took</source>
      <translation>钩分</translation>
    </message>
    <message>
      <source>Total</source>
      <translation>合计</translation>
    </message>
    <message>
      <source>Touch the track where the middle of the locomotive stands. Drag to move the diagram.</source>
      <translation>点选机车中部所在的位置，可拖动站场图。</translation>
    </message>
    <message>
      <source>Towards</source>
      <translation>去向</translation>
    </message>
    <message>
      <source>Track</source>
      <translation>股道</translation>
    </message>
    <message>
      <source>Track circuits</source>
      <translation>轨道电路</translation>
    </message>
    <message>
      <source>Track circuits' feed ends</source>
      <translation>轨道电路送电端</translation>
    </message>
    <message>
      <source>Track circuits' relay ends</source>
      <translation>轨道电路受电端</translation>
    </message>
    <message>
      <source>Track end</source>
      <translation>线路端</translation>
    </message>
    <message>
      <source>Track ends</source>
      <translation>线路端点</translation>
    </message>
    <message>
      <source>Track in doubt</source>
      <translation>股道待定</translation>
    </message>
    <message>
      <source>Track relays' local supply</source>
      <translation>轨道继电器局部电源</translation>
    </message>
    <message>
      <source>Track test panel</source>
      <translation>轨道测试盘</translation>
    </message>
    <message>
      <source>Track voltage out of limits</source>
      <translation>轨道电压超限</translation>
    </message>
    <message>
      <source>Track voltages</source>
      <translation>轨道电压</translation>
    </message>
    <message>
      <source>Track {} cannot be split within {} m of its end.</source>
      <translation>线路 {} 不能在距端点 {} m 以内分割。</translation>
    </message>
    <message>
      <source>Track {} goes on at both ends.</source>
      <translation>线路 {} 两端都有延续。</translation>
    </message>
    <message>
      <source>Track {} has no method: give + or 挂, - or 摘, or a word.</source>
      <translation>股道 {} 未填作业方法：请填“+”（挂）、“-”（摘）或文字。</translation>
    </message>
    <message>
      <source>Track {} would have no length.</source>
      <translation>线路 {} 的长度将为零。</translation>
    </message>
    <message>
      <source>Tracks</source>
      <translation>线路</translation>
    </message>
    <message>
      <source>Traction cut</source>
      <translation>牵引切除</translation>
    </message>
    <message>
      <source>Traction cut at {value:.1f} km/h: {what}</source>
      <translation>{value:.1f} km/h时牵引切除：{what}</translation>
    </message>
    <message>
      <source>Traction cut: close the throttle</source>
      <translation>牵引切除，请将主手柄回零</translation>
    </message>
    <message>
      <source>Traction cuts</source>
      <translation>牵引切除</translation>
    </message>
    <message>
      <source>Traction power</source>
      <translation>牵引供电</translation>
    </message>
    <message>
      <source>Traction relay</source>
      <translation>牵引继电器</translation>
    </message>
    <message>
      <source>Traffic data</source>
      <translation>行车信息</translation>
    </message>
    <message>
      <source>Trail</source>
      <translation>运行轨迹</translation>
    </message>
    <message>
      <source>Train</source>
      <translation>车次</translation>
    </message>
    <message>
      <source>Train brake</source>
      <translation>自阀减压</translation>
    </message>
    <message>
      <source>Train supervision</source>
      <translation>列车自动监控</translation>
    </message>
    <message>
      <source>Train tracking</source>
      <translation>车次追踪</translation>
    </message>
    <message>
      <source>Train-control output</source>
      <translation>列控输出</translation>
    </message>
    <message>
      <source>Train-control port</source>
      <translation>列控接口</translation>
    </message>
    <message>
      <source>Train-control port lost: press Confirm</source>
      <translation>列控接口故障：请按确认</translation>
    </message>
    <message>
      <source>Trainee</source>
      <translation>学员</translation>
    </message>
    <message>
      <source>Training map: do not rely on the protection</source>
      <translation>训练用站场图：不得依赖本系统防护</translation>
    </message>
    <message>
      <source>Trains</source>
      <translation>待发列车</translation>
    </message>
    <message>
      <source>Train–ground link</source>
      <translation>车地通信</translation>
    </message>
    <message>
      <source>Trends</source>
      <translation>趋势</translation>
    </message>
    <message>
      <source>Try again</source>
      <translation>再练一次</translation>
    </message>
    <message>
      <source>Try brake</source>
      <translation>试风</translation>
    </message>
    <message>
      <source>Trying the train brake: stay at rest</source>
      <translation>正在试风：请勿动车</translation>
    </message>
    <message>
      <source>Turn it round</source>
      <translation>调转方向</translation>
    </message>
    <message>
      <source>Turnout against</source>
      <translation>道岔位置不对</translation>
    </message>
    <message>
      <source>Turnout speed</source>
      <translation>道岔限速</translation>
    </message>
    <message>
      <source>Turnout {}</source>
      <translation>道岔 {}</translation>
    </message>
    <message>
      <source>Turnout {} has no indication</source>
      <translation>{} 号道岔无表示</translation>
    </message>
    <message>
      <source>Turnouts move</source>
      <translation>道岔转换</translation>
    </message>
    <message>
      <source>Two columns have headings that mean the same.</source>
      <translation>有两列的表头含义相同。</translation>
    </message>
    <message>
      <source>Two locomotives are using the number {}. Stop both, and call maintenance.</source>
      <translation>有两台机车同时使用编号 {}。请令两台机车停车，并通知维护人员。</translation>
    </message>
    <message>
      <source>Two trains stand at signal {}.</source>
      <translation>信号机 {} 前列了两列车。</translation>
    </message>
    <message>
      <source>Type</source>
      <translation>类型</translation>
    </message>
    <message>
      <source>Type 5+12 and Enter. Ins and Del add and drop a row; Alt+↑↓ moves it; Ctrl+Enter sends.</source>
      <translation>输入 5+12 后回车。Ins、Del 插入或删除一行；Alt+↑↓ 移动；Ctrl+回车发送。</translation>
    </message>
    <message>
      <source>Type a message first.</source>
      <translation>请先输入消息。</translation>
    </message>
    <message>
      <source>Type a new name for the type first.</source>
      <translation>请先输入新型号的名称。</translation>
    </message>
    <message>
      <source>Type {}</source>
      <translation>类型 {}</translation>
    </message>
    <message>
      <source>Type, paste or open one under New plan.</source>
      <translation>点击“新计划”录入、粘贴或打开通知单。</translation>
    </message>
    <message>
      <source>Types of vehicle</source>
      <translation>机车车辆型号</translation>
    </message>
    <message>
      <source>Under power</source>
      <translation>牵引</translation>
    </message>
    <message>
      <source>Undo</source>
      <translation>撤销</translation>
    </message>
    <message>
      <source>Unheard consist</source>
      <translation>失联车列</translation>
    </message>
    <message>
      <source>Unknown</source>
      <translation>未知</translation>
    </message>
    <message>
      <source>Unlock</source>
      <translation>解锁</translation>
    </message>
    <message>
      <source>Unlock only when the work calls for it.</source>
      <translation>作业需要时才可解锁。</translation>
    </message>
    <message>
      <source>Unlock {}</source>
      <translation>解锁{}号</translation>
    </message>
    <message>
      <source>Unlocked</source>
      <translation>解锁限速</translation>
    </message>
    <message>
      <source>Unlocked without cause: {what}</source>
      <translation>擅自解锁：{what}</translation>
    </message>
    <message>
      <source>Unlocked: watch the distance</source>
      <translation>已解锁，注意距离</translation>
    </message>
    <message>
      <source>Unlocks</source>
      <translation>解锁</translation>
    </message>
    <message>
      <source>Unregulated spare</source>
      <translation>不稳压备用</translation>
    </message>
    <message>
      <source>Unsealed work on an earlier version has been set aside as {}.</source>
      <translation>早期版本上未封版的修改已另存为 {}。</translation>
    </message>
    <message>
      <source>Until the key section clears</source>
      <translation>至关键区段出清</translation>
    </message>
    <message>
      <source>Up to date</source>
      <translation>已同步</translation>
    </message>
    <message>
      <source>Up to date, but for the files below</source>
      <translation>已同步，下列文件除外</translation>
    </message>
    <message>
      <source>Update</source>
      <translation>升级</translation>
    </message>
    <message>
      <source>Update serial</source>
      <translation>升级序号</translation>
    </message>
    <message>
      <source>Updates</source>
      <translation>远程升级</translation>
    </message>
    <message>
      <source>Use again</source>
      <translation>再次使用</translation>
    </message>
    <message>
      <source>Use the name and password that you have at the operator terminal.</source>
      <translation>请使用与操作终端相同的用户名和密码。</translation>
    </message>
    <message>
      <source>Use these figures</source>
      <translation>采用这些参数</translation>
    </message>
    <message>
      <source>User</source>
      <translation>用户</translation>
    </message>
    <message>
      <source>User's action</source>
      <translation>用户操作</translation>
    </message>
    <message>
      <source>Users</source>
      <translation>用户</translation>
    </message>
    <message>
      <source>Value</source>
      <translation>数值</translation>
    </message>
    <message>
      <source>Value {}</source>
      <translation>模拟量 {}</translation>
    </message>
    <message>
      <source>Vehicles</source>
      <translation>机车车辆</translation>
    </message>
    <message>
      <source>Vent</source>
      <translation>排风</translation>
    </message>
    <message>
      <source>Vent off</source>
      <translation>停止排风</translation>
    </message>
    <message>
      <source>Version</source>
      <translation>版本</translation>
    </message>
    <message>
      <source>Version {}</source>
      <translation>版本 {}</translation>
    </message>
    <message>
      <source>Versions</source>
      <translation>版本</translation>
    </message>
    <message>
      <source>Versions of ground host {}</source>
      <translation>地面主机 {} 的版本</translation>
    </message>
    <message>
      <source>Versions of locomotive {}</source>
      <translation>机车 {} 的版本</translation>
    </message>
    <message>
      <source>Versions of the running host</source>
      <translation>运行中主机的版本</translation>
    </message>
    <message>
      <source>Views</source>
      <translation>视图</translation>
    </message>
    <message>
      <source>Voltage</source>
      <translation>电压</translation>
    </message>
    <message>
      <source>Voltages</source>
      <translation>电压</translation>
    </message>
    <message>
      <source>Voting</source>
      <translation>表决</translation>
    </message>
    <message>
      <source>WARNING</source>
      <translation>报警</translation>
    </message>
    <message>
      <source>Wagon</source>
      <translation>车辆</translation>
    </message>
    <message>
      <source>Wagon brakes are not proved: try the brake</source>
      <translation>车辆制动未经验证：请试风</translation>
    </message>
    <message>
      <source>Wagon brakes {:.0%}, {}</source>
      <translation>车辆制动 {:.0%}，{}</translation>
    </message>
    <message>
      <source>Wagons</source>
      <translation>辆数</translation>
    </message>
    <message>
      <source>Wagons are at the</source>
      <translation>车辆挂于</translation>
    </message>
    <message>
      <source>Wagons brake weakly</source>
      <translation>车辆制动力不足</translation>
    </message>
    <message>
      <source>Wagons coupled: enter the consist again</source>
      <translation>已连挂：请重新输入编组</translation>
    </message>
    <message>
      <source>Wagons foul</source>
      <translation>车辆侵限</translation>
    </message>
    <message>
      <source>Wagons kicked: enter the consist again</source>
      <translation>已溜放：请重新输入编组</translation>
    </message>
    <message>
      <source>Wagons may be at the other end: check the consist</source>
      <translation>车辆可能挂在另一端：请核对编组</translation>
    </message>
    <message>
      <source>Wagons on {} are listed by reckoning. Enter where they stand.</source>
      <translation>{}的车辆按推算位置登记，请录入实际位置。</translation>
    </message>
    <message>
      <source>Wagons stand foul of a turnout</source>
      <translation>停留车越过警冲标</translation>
    </message>
    <message>
      <source>Wagons stand foul of turnout {}.</source>
      <translation>停留车越过{}号道岔的警冲标。</translation>
    </message>
    <message>
      <source>Waiting for rest</source>
      <translation>等待停车</translation>
    </message>
    <message>
      <source>Waiting for the ground…</source>
      <translation>正在等待地面主机…</translation>
    </message>
    <message>
      <source>Waiting for the help-call service…</source>
      <translation>正在等待召援服务…</translation>
    </message>
    <message>
      <source>Waiting: {}</source>
      <translation>未确认：{}</translation>
    </message>
    <message>
      <source>Waits for you</source>
      <translation>等待您接听</translation>
    </message>
    <message>
      <source>Warned at {value:.1f} km/h: {what}</source>
      <translation>{value:.1f} km/h时报警：{what}</translation>
    </message>
    <message>
      <source>Warning</source>
      <translation>报警提示</translation>
    </message>
    <message>
      <source>Watch it done</source>
      <translation>观看演示</translation>
    </message>
    <message>
      <source>Weak brakes</source>
      <translation>制动力限速</translation>
    </message>
    <message>
      <source>Weak insulation</source>
      <translation>绝缘偏低</translation>
    </message>
    <message>
      <source>Weighbridge</source>
      <translation>轨道衡</translation>
    </message>
    <message>
      <source>Well done.</source>
      <translation>合格。</translation>
    </message>
    <message>
      <source>What</source>
      <translation>内容</translation>
    </message>
    <message>
      <source>What happened</source>
      <translation>经过</translation>
    </message>
    <message>
      <source>What has changed</source>
      <translation>变化内容</translation>
    </message>
    <message>
      <source>What the driver saw</source>
      <translation>司机所见画面</translation>
    </message>
    <message>
      <source>Wheel diameter, m</source>
      <translation>轮径（m）</translation>
    </message>
    <message>
      <source>Wheel sensor 1</source>
      <translation>1 号速度传感器</translation>
    </message>
    <message>
      <source>Wheel sensor 1 has failed: press Confirm</source>
      <translation>1 号速度传感器故障：请按确认</translation>
    </message>
    <message>
      <source>Wheel sensor 1 of locomotive {} has failed.</source>
      <translation>机车 {} 的 1 号速度传感器故障。</translation>
    </message>
    <message>
      <source>Wheel sensor 1 was set aside for {}.</source>
      <translation>1 号速度传感器停用 {}。</translation>
    </message>
    <message>
      <source>Wheel sensor 2</source>
      <translation>2 号速度传感器</translation>
    </message>
    <message>
      <source>Wheel sensor 2 has failed: press Confirm</source>
      <translation>2 号速度传感器故障：请按确认</translation>
    </message>
    <message>
      <source>Wheel sensor 2 of locomotive {} has failed.</source>
      <translation>机车 {} 的 2 号速度传感器故障。</translation>
    </message>
    <message>
      <source>Wheel sensor 2 was set aside for {}.</source>
      <translation>2 号速度传感器停用 {}。</translation>
    </message>
    <message>
      <source>Wheel sensors</source>
      <translation>速度传感器</translation>
    </message>
    <message>
      <source>Wheels</source>
      <translation>测速</translation>
    </message>
    <message>
      <source>Where</source>
      <translation>位置</translation>
    </message>
    <message>
      <source>Where reception fails</source>
      <translation>信号不良地点</translation>
    </message>
    <message>
      <source>Where they cluster</source>
      <translation>多发地点</translation>
    </message>
    <message>
      <source>Which way does the locomotive move with the handle forward?</source>
      <translation>换向手柄置前进位时，机车向哪一侧运行？</translation>
    </message>
    <message>
      <source>Who</source>
      <translation>操作人</translation>
    </message>
    <message>
      <source>Whole section</source>
      <translation>整个区段</translation>
    </message>
    <message>
      <source>Whole yard</source>
      <translation>全站</translation>
    </message>
    <message>
      <source>Why it acted</source>
      <translation>动作原因</translation>
    </message>
    <message>
      <source>Wire</source>
      <translation>网终</translation>
    </message>
    <message>
      <source>Wires</source>
      <translation>原始数据</translation>
    </message>
    <message>
      <source>With its error and its rise, the speed could have passed {} km/h, where it acts.</source>
      <translation>计入测速误差和增速后，速度可能超过动作值 {} km/h。</translation>
    </message>
    <message>
      <source>With signals</source>
      <translation>有信号控制</translation>
    </message>
    <message>
      <source>With {}</source>
      <translation>{} 处理中</translation>
    </message>
    <message>
      <source>Withdraw</source>
      <translation>撤回</translation>
    </message>
    <message>
      <source>Withdraw a plan</source>
      <translation>撤回计划</translation>
    </message>
    <message>
      <source>Withdraw plan {} from locomotive {}?</source>
      <translation>撤回计划 {}（机车 {}）？</translation>
    </message>
    <message>
      <source>Withdrawn</source>
      <translation>退出监控</translation>
    </message>
    <message>
      <source>Withdrew plan {} from locomotive {}.</source>
      <translation>已撤回计划 {}（机车 {}）。</translation>
    </message>
    <message>
      <source>Within {:g} m, at rest</source>
      <translation>距目标 {:g} m 以内，须停车</translation>
    </message>
    <message>
      <source>Within {:g} m, at up to {} km/h</source>
      <translation>距目标 {:g} m 内，不超过 {} km/h</translation>
    </message>
    <message>
      <source>Without RTK</source>
      <translation>无 RTK 固定解</translation>
    </message>
    <message>
      <source>Without radio</source>
      <translation>无线中断</translation>
    </message>
    <message>
      <source>Witness</source>
      <translation>见证人</translation>
    </message>
    <message>
      <source>Work from {} to {}, {} to {}. Protection points: {}</source>
      <translation>作业时间 {} 至 {}，{} 至 {}。防护点：{}</translation>
    </message>
    <message>
      <source>Work that was not sealed has been recovered.</source>
      <translation>未封版的修改已恢复。</translation>
    </message>
    <message>
      <source>Workbench</source>
      <translation>工作台</translation>
    </message>
    <message>
      <source>Worked by hand</source>
      <translation>手扳</translation>
    </message>
    <message>
      <source>Worked turnouts</source>
      <translation>集中道岔</translation>
    </message>
    <message>
      <source>Working</source>
      <translation>正常</translation>
    </message>
    <message>
      <source>Working on the open line, between the posts that were entered.</source>
      <translation>在区间作业，按输入的公里标防护。</translation>
    </message>
    <message>
      <source>Worst places</source>
      <translation>地点排序</translation>
    </message>
    <message>
      <source>Written at</source>
      <translation>编制时间</translation>
    </message>
    <message>
      <source>Written by</source>
      <translation>编制人</translation>
    </message>
    <message>
      <source>Wrong direction</source>
      <translation>方向输错</translation>
    </message>
    <message>
      <source>Wrong end</source>
      <translation>连挂端输错</translation>
    </message>
    <message>
      <source>X (north) and Y (east) are swapped</source>
      <translation>X（北）与 Y（东）填反了</translation>
    </message>
    <message>
      <source>XML parsing error at line {}, column {}</source>
      <translation>第 {} 行第 {} 列的 XML 有误</translation>
    </message>
    <message>
      <source>Y carries the zone number {}, whose meridian is {}°E, and not that of {}</source>
      <translation>Y 坐标的带号为 {}，其中央子午线为东经 {}°，与 {} 不符</translation>
    </message>
    <message>
      <source>Yard</source>
      <translation>站场</translation>
    </message>
    <message>
      <source>Yard and move</source>
      <translation>站场和作业</translation>
    </message>
    <message>
      <source>Yard radio</source>
      <translation>数传电台</translation>
    </message>
    <message>
      <source>Yes</source>
      <translation>是</translation>
    </message>
    <message>
      <source>Yes, I confirm</source>
      <translation>是，确认办理</translation>
    </message>
    <message>
      <source>Yes, I have leave to pass</source>
      <translation>已获许可，确认越过</translation>
    </message>
    <message>
      <source>Yes, it does</source>
      <translation>确认无误</translation>
    </message>
    <message>
      <source>Yes, work the brakes</source>
      <translation>确认，试验制动</translation>
    </message>
    <message>
      <source>You drive</source>
      <translation>自己驾驶</translation>
    </message>
    <message>
      <source>You have taken this call.</source>
      <translation>您已接听该召援。</translation>
    </message>
    <message>
      <source>You will not be braked for locomotive {}. Has the shunter seen that the way is safe?</source>
      <translation>将不再对{}号调机防护。调车人员是否已确认前方安全？</translation>
    </message>
    <message>
      <source>Your edits would not outlast a crash. {}</source>
      <translation>一旦程序崩溃，您的修改将会丢失。{}</translation>
    </message>
    <message>
      <source>Your log-in has ended. Log in again.</source>
      <translation>登录已失效，请重新登录。</translation>
    </message>
    <message>
      <source>Your name</source>
      <translation>请输入姓名</translation>
    </message>
    <message>
      <source>Your role may not do that.</source>
      <translation>当前角色无权办理。</translation>
    </message>
    <message>
      <source>Your role may not see this.</source>
      <translation>当前角色无权查看。</translation>
    </message>
    <message>
      <source>Zone controller</source>
      <translation>区域控制器</translation>
    </message>
    <message>
      <source>Zoom in or press Full screen for the names of the signals.</source>
      <translation>放大或按“全屏”可看到信号机名称。</translation>
    </message>
    <message>
      <source>`{}` has {} items, but says {}; a comma in a name?</source>
      <translation>`{}` 有 {} 项，但标称 {} 项；名称中是否有逗号？</translation>
    </message>
    <message>
      <source>a backslash between double quotes is an escape; write a path with /, or between single quotes</source>
      <translation>双引号中的反斜杠是转义符；路径请用 /，或放在单引号中</translation>
    </message>
    <message>
      <source>a byte has bits 0 to 7</source>
      <translation>字节的位号为 0 至 7</translation>
    </message>
    <message>
      <source>a closed signal had been passed with no unlock</source>
      <translation>未经解锁越过关闭的信号机</translation>
    </message>
    <message>
      <source>a frame has bytes 0 to {}</source>
      <translation>帧的字节号为 0 至 {}</translation>
    </message>
    <message>
      <source>a joint parts this {} from that of line {}</source>
      <translation>此{}与第 {} 行的之间有绝缘节</translation>
    </message>
    <message>
      <source>a limit runs from its row to the next point on the rails, and none follows</source>
      <translation>限速从本行起至线路上的下一点止，但其后没有点</translation>
    </message>
    <message>
      <source>a log must be in CGCS2000 or WGS 84</source>
      <translation>日志须使用 CGCS2000 或 WGS 84</translation>
    </message>
    <message>
      <source>a register has bits 0 to {}</source>
      <translation>寄存器的位号为 0 至 {}</translation>
    </message>
    <message>
      <source>a sheet holds {} rows; choose a shorter time, or CSV</source>
      <translation>工作表最多 {} 行；请缩短时段，或改用 CSV</translation>
    </message>
    <message>
      <source>a shunter gave an emergency stop</source>
      <translation>调车人员发出紧急停车</translation>
    </message>
    <message>
      <source>a survey is imported whole; leave out --bbox</source>
      <translation>测量数据须整体导入；请勿填写范围</translation>
    </message>
    <message>
      <source>a table has addresses in a frame or on a field bus, and not both</source>
      <translation>同一张表的地址只能是帧内地址或现场总线地址，不能混用</translation>
    </message>
    <message>
      <source>a track's geometry must be a LineString</source>
      <translation>线路的几何类型须为 LineString</translation>
    </message>
    <message>
      <source>after line {}</source>
      <translation>第 {} 行之后</translation>
    </message>
    <message>
      <source>against the track</source>
      <translation>逆线路方向</translation>
    </message>
    <message>
      <source>along the track</source>
      <translation>顺线路方向</translation>
    </message>
    <message>
      <source>already given</source>
      <translation>已解锁</translation>
    </message>
    <message>
      <source>already has data version {}; an edit needs a new one</source>
      <translation>已有数据版本 {}；修改后须使用新版本号</translation>
    </message>
    <message>
      <source>an alarm was not acknowledged in time</source>
      <translation>报警未按时确认</translation>
    </message>
    <message>
      <source>and {} more</source>
      <translation>另有 {} 项</translation>
    </message>
    <message>
      <source>as listed</source>
      <translation>按所列顺序</translation>
    </message>
    <message>
      <source>at</source>
      <translation>位置</translation>
    </message>
    <message>
      <source>at most</source>
      <translation>最远</translation>
    </message>
    <message>
      <source>auxiliary profile</source>
      <translation>辅助型</translation>
    </message>
    <message>
      <source>best</source>
      <translation>最优</translation>
    </message>
    <message>
      <source>block {} is missing or does not fit its seal</source>
      <translation>第 {} 块缺失，或与其校验值不符</translation>
    </message>
    <message>
      <source>block {} of the cycles cannot be unpacked</source>
      <translation>周期数据第 {} 块无法解压</translation>
    </message>
    <message>
      <source>block {} of the cycles is missing</source>
      <translation>周期数据第 {} 块缺失</translation>
    </message>
    <message>
      <source>blocked</source>
      <translation>封锁</translation>
    </message>
    <message>
      <source>blue</source>
      <translation>蓝灯</translation>
    </message>
    <message>
      <source>brakes {:.0%}</source>
      <translation>制动 {:.0%}</translation>
    </message>
    <message>
      <source>buffer stop</source>
      <translation>车挡</translation>
    </message>
    <message>
      <source>buffer stop {}: stands at a junction</source>
      <translation>车挡 {}：位于线路交会处</translation>
    </message>
    <message>
      <source>by the choice</source>
      <translation>按选项取值</translation>
    </message>
    <message>
      <source>calling on</source>
      <translation>引导</translation>
    </message>
    <message>
      <source>calling-on</source>
      <translation>引导</translation>
    </message>
    <message>
      <source>cannot be read</source>
      <translation>无法读取</translation>
    </message>
    <message>
      <source>cannot be recovered: {}. It is kept as {}</source>
      <translation>无法恢复：{}。已另存为 {}</translation>
    </message>
    <message>
      <source>cannot be renamed</source>
      <translation>无法重命名</translation>
    </message>
    <message>
      <source>cannot be unpacked</source>
      <translation>无法解压</translation>
    </message>
    <message>
      <source>cannot be written</source>
      <translation>无法写入</translation>
    </message>
    <message>
      <source>catenary end</source>
      <translation>接触网终点</translation>
    </message>
    <message>
      <source>characters after coordinate</source>
      <translation>坐标之后有多余的字符</translation>
    </message>
    <message>
      <source>clear</source>
      <translation>空闲</translation>
    </message>
    <message>
      <source>closed</source>
      <translation>关闭</translation>
    </message>
    <message>
      <source>code table bit {} names {}, which does not exist</source>
      <translation>码位表第 {} 位所指的{} 不存在</translation>
    </message>
    <message>
      <source>code table bit {}: {} is not one of {}</source>
      <translation>码位表第 {} 位: {} 不是 {} 之一</translation>
    </message>
    <message>
      <source>code table: a frame had {} bytes, and has {}</source>
      <translation>码位表：每帧原为 {} 字节，现为 {} 字节</translation>
    </message>
    <message>
      <source>code table: {} was {}, and is {}</source>
      <translation>码位表：{} 原为 {}，现为 {}</translation>
    </message>
    <message>
      <source>column {} is struck out, in whole or in part, and the rest of the row is not; delete what no longer holds</source>
      <translation>{} 列全部或部分被划掉，而本行其余内容未划掉；请删除作废的内容</translation>
    </message>
    <message>
      <source>columns that were not read</source>
      <translation>未读取的列</translation>
    </message>
    <message>
      <source>control profile</source>
      <translation>控制型</translation>
    </message>
    <message>
      <source>crest</source>
      <translation>峰顶</translation>
    </message>
    <message>
      <source>cut</source>
      <translation>切除</translation>
    </message>
    <message>
      <source>declares the coordinate system {}, which is not the one in --crs, {}</source>
      <translation>文件声明的坐标系为 {}，与所填的 {} 不符</translation>
    </message>
    <message>
      <source>declares {}</source>
      <translation>声明为 {}</translation>
    </message>
    <message>
      <source>derailer</source>
      <translation>脱轨器</translation>
    </message>
    <message>
      <source>diamond crossing</source>
      <translation>菱形交叉</translation>
    </message>
    <message>
      <source>does not fit its checksum</source>
      <translation>与其校验值不符</translation>
    </message>
    <message>
      <source>double yellow</source>
      <translation>双黄</translation>
    </message>
    <message>
      <source>elements that were not read</source>
      <translation>未读取的元素</translation>
    </message>
    <message>
      <source>emerg.</source>
      <translation>紧急</translation>
    </message>
    <message>
      <source>feature {}</source>
      <translation>要素 {}</translation>
    </message>
    <message>
      <source>feature {} ({})</source>
      <translation>要素 {}（{}）</translation>
    </message>
    <message>
      <source>feature {}: is neither one line nor a netrelation</source>
      <translation>要素 {}：既不是单条线，也不是连接关系</translation>
    </message>
    <message>
      <source>feature {}: joins {} and {}, which another forbids</source>
      <translation>要素 {}：连接 {} 与 {}，但另一要素禁止</translation>
    </message>
    <message>
      <source>feature {}: relates track {}, which is not in the file</source>
      <translation>要素 {}：所关联的线路 {} 不在文件中</translation>
    </message>
    <message>
      <source>feed ends × 20 VA</source>
      <translation>送电端数 × 20 VA</translation>
    </message>
    <message>
      <source>for</source>
      <translation>限时</translation>
    </message>
    <message>
      <source>free</source>
      <translation>空闲</translation>
    </message>
    <message>
      <source>from</source>
      <translation>起点</translation>
    </message>
    <message>
      <source>gradients are from the lines' heights; turnouts are taken as No. 9</source>
      <translation>坡度取自线路高程；道岔按 9 号处理</translation>
    </message>
    <message>
      <source>green</source>
      <translation>绿灯</translation>
    </message>
    <message>
      <source>green and yellow</source>
      <translation>绿黄</translation>
    </message>
    <message>
      <source>green-yellow</source>
      <translation>绿黄</translation>
    </message>
    <message>
      <source>hand area</source>
      <translation>非集中区</translation>
    </message>
    <message>
      <source>handle {}</source>
      <translation>句柄 {}</translation>
    </message>
    <message>
      <source>has a DOCTYPE, which neither KML nor GPX uses</source>
      <translation>含有 DOCTYPE，而 KML 和 GPX 均不使用</translation>
    </message>
    <message>
      <source>has changed since it was opened. Seal again to replace it; it will be kept</source>
      <translation>打开后已被更改。再次封存即可替换，原文件将保留</translation>
    </message>
    <message>
      <source>has format version {}; this program reads 1 to {}</source>
      <translation>格式版本为 {}；本程序可读取 1 至 {}</translation>
    </message>
    <message>
      <source>has had data version {} before; an edit needs a new one</source>
      <translation>曾用过数据版本 {}；修改后须使用新版本号</translation>
    </message>
    <message>
      <source>has more than the limit of {} merged cells</source>
      <translation>合并单元格超过 {} 个的上限</translation>
    </message>
    <message>
      <source>has more than the limit of {} rows</source>
      <translation>超过 {} 行的上限</translation>
    </message>
    <message>
      <source>has more than the limit of {} tags; save it as xlsx</source>
      <translation>标签超过 {} 个的上限；请另存为 xlsx</translation>
    </message>
    <message>
      <source>has more than {} points of track; choose a yard with --bbox</source>
      <translation>线路点超过 {} 个；请填写范围以选定站场</translation>
    </message>
    <message>
      <source>has more than {} points; save the railway alone</source>
      <translation>超过 {} 个点；请只保存铁路部分</translation>
    </message>
    <message>
      <source>has no RTK fix. A survey uses only those, with quality 4 in GGA</source>
      <translation>没有 RTK 固定解。测量只使用固定解，即 GGA 中质量为 4 的定位</translation>
    </message>
    <message>
      <source>has no `{}`</source>
      <translation>缺少 `{}`</translation>
    </message>
    <message>
      <source>has no layers; leave out --layer</source>
      <translation>没有图层；请勿填写图层</translation>
    </message>
    <message>
      <source>has no lines on the layer {}; it has {}</source>
      <translation>图层 {} 上没有线；现有图层为 {}</translation>
    </message>
    <message>
      <source>has no list of `features`</source>
      <translation>缺少 `features` 列表</translation>
    </message>
    <message>
      <source>has no original to be renewed from, and {}</source>
      <translation>没有可用于更新的原件，且{}</translation>
    </message>
    <message>
      <source>has no properties</source>
      <translation>没有属性</translation>
    </message>
    <message>
      <source>has no rows under its headings</source>
      <translation>表头下没有数据行</translation>
    </message>
    <message>
      <source>has schema version {}; this program reads 1 to {}</source>
      <translation>结构版本为 {}；本程序可读取 1 至 {}</translation>
    </message>
    <message>
      <source>has schema version {}; this program reads {}</source>
      <translation>结构版本为 {}；本程序可读取 {}</translation>
    </message>
    <message>
      <source>has signals or sections of its own; leave out --training-signals</source>
      <translation>已有信号机或区段；请勿添加训练用信号机</translation>
    </message>
    <message>
      <source>has the full-width {}; type a plain {} in its place</source>
      <translation>含有全角字符 {}；请改为半角的 {}</translation>
    </message>
    <message>
      <source>has the unknown property `{}`</source>
      <translation>含有未知属性 `{}`</translation>
    </message>
    <message>
      <source>has two columns headed {}</source>
      <translation>有两列的表头都是 {}</translation>
    </message>
    <message>
      <source>has version {}; this program reads up to {}</source>
      <translation>版本为 {}；本程序最高可读取 {}</translation>
    </message>
    <message>
      <source>has ways without their nodes; in Overpass, end the query with `out geom;`</source>
      <translation>有的线缺少节点；请在 Overpass 查询末尾使用 `out geom;`</translation>
    </message>
    <message>
      <source>has {} cells under {} headings</source>
      <translation>有 {} 个单元格，而表头有 {} 列</translation>
    </message>
    <message>
      <source>holds NMEA sentences with no checksum; log them as the receiver sends them</source>
      <translation>NMEA 语句没有校验和；请按接收机的原始输出记录</translation>
    </message>
    <message>
      <source>holds no cycle</source>
      <translation>不含任何周期数据</translation>
    </message>
    <message>
      <source>holds no line</source>
      <translation>不含任何线</translation>
    </message>
    <message>
      <source>holds no railway=rail line</source>
      <translation>不含 railway=rail 线</translation>
    </message>
    <message>
      <source>holds no railway=rail line inside the box</source>
      <translation>所给范围内没有 railway=rail 线</translation>
    </message>
    <message>
      <source>holds no railway=rail line, but {} ways tagged {}</source>
      <translation>不含 railway=rail 线，只有 {} 条标记为 {} 的线</translation>
    </message>
    <message>
      <source>holds no record ({})</source>
      <translation>没有记录（{}）</translation>
    </message>
    <message>
      <source>holds no record of {} on the move</source>
      <translation>没有 {} 运行中的记录</translation>
    </message>
    <message>
      <source>holds the locomotives {}; choose one with --locomotive</source>
      <translation>含有机车 {}；请选择其中一台</translation>
    </message>
    <message>
      <source>holds {} where a number belongs</source>
      <translation>应为数字之处是 {}</translation>
    </message>
    <message>
      <source>home signal</source>
      <translation>进站信号机</translation>
    </message>
    <message>
      <source>hump signal</source>
      <translation>驼峰信号机</translation>
    </message>
    <message>
      <source>inverted bit {} is beyond the code table</source>
      <translation>取反的第 {} 位超出了码位表</translation>
    </message>
    <message>
      <source>is XML of the kind &lt;{}&gt;, which is not read; {}</source>
      <translation>是 &lt;{}&gt; 类型的 XML，无法读取；{}</translation>
    </message>
    <message>
      <source>is a DWG drawing; save it as DXF</source>
      <translation>是 DWG 图纸；请另存为 DXF</translation>
    </message>
    <message>
      <source>is a GeoJSON sequence, with a feature on each line; save it as GeoJSON</source>
      <translation>是每行一个要素的 GeoJSON 序列；请另存为 GeoJSON</translation>
    </message>
    <message>
      <source>is a GeoPackage; import it into a .geojson map</source>
      <translation>是 GeoPackage；请先导入为 .geojson 站场图</translation>
    </message>
    <message>
      <source>is a PDF file; save its source as xlsx, or paste its text</source>
      <translation>是 PDF 文件；请将其源文件另存为 xlsx，或粘贴其文字</translation>
    </message>
    <message>
      <source>is a Word 97 or WPS document; save it as docx</source>
      <translation>是 Word 97 或 WPS 文档；请另存为 docx</translation>
    </message>
    <message>
      <source>is a compressed archive; unpack it</source>
      <translation>是压缩包；请先解压</translation>
    </message>
    <message>
      <source>is a picture; type its text, or ask for the table</source>
      <translation>是图片；请录入其文字，或索取表格文件</translation>
    </message>
    <message>
      <source>is a plane coordinate: name its system with --crs, such as EPSG:4549</source>
      <translation>是平面坐标：请填写其坐标系，如 EPSG:4549</translation>
    </message>
    <message>
      <source>is a rich text (RTF) file; save it as docx</source>
      <translation>是 RTF 文件；请另存为 docx</translation>
    </message>
    <message>
      <source>is a single-file web page (MHT); open it in a spreadsheet, and save it as xlsx</source>
      <translation>是单文件网页（MHT）；请用表格软件打开，另存为 xlsx</translation>
    </message>
    <message>
      <source>is a station map already</source>
      <translation>已经是站场图</translation>
    </message>
    <message>
      <source>is a station map that was saved in {}; export it from the GIS in EPSG:4326</source>
      <translation>是以 {} 保存的站场图；请从 GIS 中以 EPSG:4326 导出</translation>
    </message>
    <message>
      <source>is a tar archive; unpack it</source>
      <translation>是 tar 压缩包；请先解压</translation>
    </message>
    <message>
      <source>is a web page whose sheets are in other files; save it as xlsx</source>
      <translation>是网页，其工作表在其他文件中；请另存为 xlsx</translation>
    </message>
    <message>
      <source>is an XML spreadsheet of Excel 2003; save it as xlsx</source>
      <translation>是 Excel 2003 的 XML 表格；请另存为 xlsx</translation>
    </message>
    <message>
      <source>is an archive, and no workbook or Word document; unpack it</source>
      <translation>是压缩包，不是工作簿或 Word 文档；请先解压</translation>
    </message>
    <message>
      <source>is cut short; copy it again</source>
      <translation>不完整，请重新复制</translation>
    </message>
    <message>
      <source>is damaged</source>
      <translation>已损坏</translation>
    </message>
    <message>
      <source>is damaged, or is not a {} file</source>
      <translation>已损坏，或不是 {} 文件</translation>
    </message>
    <message>
      <source>is empty</source>
      <translation>内容为空</translation>
    </message>
    <message>
      <source>is empty; use one of {}</source>
      <translation>内容为空；请使用 {} 之一</translation>
    </message>
    <message>
      <source>is headed {}; {}</source>
      <translation>表头为 {}；{}</translation>
    </message>
    <message>
      <source>is larger than the limit of {} MB</source>
      <translation>超过 {} MB 的上限</translation>
    </message>
    <message>
      <source>is longer than {} characters</source>
      <translation>超过 {} 个字符</translation>
    </message>
    <message>
      <source>is neither a file nor one of {}</source>
      <translation>既不是文件，也不是 {} 之一</translation>
    </message>
    <message>
      <source>is nested too deeply</source>
      <translation>嵌套过深</translation>
    </message>
    <message>
      <source>is nested too deeply to be read</source>
      <translation>嵌套过深，无法读取</translation>
    </message>
    <message>
      <source>is not OpenStreetMap data that can be read</source>
      <translation>不是可读取的 OpenStreetMap 数据</translation>
    </message>
    <message>
      <source>is not Overpass JSON that can be read</source>
      <translation>不是可读取的 Overpass JSON</translation>
    </message>
    <message>
      <source>is not UTF-8, UTF-16 or GBK text; save the file as UTF-8</source>
      <translation>不是 UTF-8、UTF-16 或 GBK 文本；请另存为 UTF-8</translation>
    </message>
    <message>
      <source>is not a DXF drawing that can be read</source>
      <translation>不是可读取的 DXF 图纸</translation>
    </message>
    <message>
      <source>is not a GeoJSON feature collection</source>
      <translation>不是 GeoJSON 要素集</translation>
    </message>
    <message>
      <source>is not a GeoPackage that can be read</source>
      <translation>不是可读取的 GeoPackage</translation>
    </message>
    <message>
      <source>is not a known key</source>
      <translation>是未知的设置项</translation>
    </message>
    <message>
      <source>is not a known key; figures belong in the `vehicles` file</source>
      <translation>是未知的设置项；车辆参数应写在 `vehicles` 文件中</translation>
    </message>
    <message>
      <source>is not a name, a code, Y, X and a height, with commas between</source>
      <translation>不是以逗号分隔的点名、编码、Y、X 和高程</translation>
    </message>
    <message>
      <source>is not a readable audit trail</source>
      <translation>不是可读取的操作记录</translation>
    </message>
    <message>
      <source>is not a readable record</source>
      <translation>不是可读取的记录</translation>
    </message>
    <message>
      <source>is not a readable record. It may be damaged or cut short. If it is encrypted, {}</source>
      <translation>不是可读取的记录，可能已损坏或不完整。如已加密，{}</translation>
    </message>
    <message>
      <source>is not a readable record: it does not say when it began</source>
      <translation>不是可读取的记录：缺少起始时间</translation>
    </message>
    <message>
      <source>is not a station map: it has no `{}` member; use `map import`</source>
      <translation>不是站场图：缺少 `{}` 成员；请先导入</translation>
    </message>
    <message>
      <source>is not a web page that can be read</source>
      <translation>不是可读取的网页</translation>
    </message>
    <message>
      <source>is not a workbook that can be read</source>
      <translation>不是可读取的工作簿</translation>
    </message>
    <message>
      <source>is not a {} that can be read</source>
      <translation>不是可读取的 {}</translation>
    </message>
    <message>
      <source>is not that kind of key; it must read {} and then 64 hexadecimal digits</source>
      <translation>不是此类密钥；应为 {} 后接 64 位十六进制数字</translation>
    </message>
    <message>
      <source>is not whole, and must be fetched again</source>
      <translation>不完整，须重新获取</translation>
    </message>
    <message>
      <source>is over {}° from the rest</source>
      <translation>与其余部分相距超过 {}°</translation>
    </message>
    <message>
      <source>is protected by a password; save a copy without one</source>
      <translation>设有密码；请另存一份无密码的副本</translation>
    </message>
    <message>
      <source>is read-only, so the change is not saved</source>
      <translation>为只读，更改未保存</translation>
    </message>
    <message>
      <source>is the source; choose another name for the map</source>
      <translation>是源文件；请为站场图另取名称</translation>
    </message>
    <message>
      <source>is the spreadsheet error {}</source>
      <translation>是表格错误值 {}</translation>
    </message>
    <message>
      <source>is too large a number</source>
      <translation>数值过大</translation>
    </message>
    <message>
      <source>is where the public key goes; choose another name, such as signing.key</source>
      <translation>是公钥的存放位置；请另取名称，如 signing.key</translation>
    </message>
    <message>
      <source>is {}; save it as GeoJSON</source>
      <translation>是 {}；请另存为 GeoJSON</translation>
    </message>
    <message>
      <source>is {}; this program reads up to {}</source>
      <translation>为 {}；本程序最高可读取 {}</translation>
    </message>
    <message>
      <source>it could not have stopped</source>
      <translation>无法停车</translation>
    </message>
    <message>
      <source>it does not say when it began</source>
      <translation>缺少起始时间</translation>
    </message>
    <message>
      <source>it has been cut short</source>
      <translation>文件不完整</translation>
    </message>
    <message>
      <source>it is cut short</source>
      <translation>文件不完整</translation>
    </message>
    <message>
      <source>it is damaged, or a later release wrote it</source>
      <translation>已损坏，或由更新的版本写入</translation>
    </message>
    <message>
      <source>it is not an update; make one with `shuntguard updates sign`</source>
      <translation>不是更新包；请用 `shuntguard updates sign` 制作</translation>
    </message>
    <message>
      <source>it is signed with a key that is not trusted here</source>
      <translation>其签名密钥在此不受信任</translation>
    </message>
    <message>
      <source>it was moving against the handle</source>
      <translation>运行方向与手柄相反</translation>
    </message>
    <message>
      <source>it was rolling away</source>
      <translation>发生溜逸</translation>
    </message>
    <message>
      <source>its .dbf is damaged, or is in neither UTF-8 nor GBK</source>
      <translation>其 .dbf 已损坏，或既非 UTF-8 也非 GBK 编码</translation>
    </message>
    <message>
      <source>its contents are not those that were signed: it is cut short or altered</source>
      <translation>内容与签名不符：不完整或已被改动</translation>
    </message>
    <message>
      <source>its coordinate system is not known; name it with --crs</source>
      <translation>坐标系未知；请填写坐标系</translation>
    </message>
    <message>
      <source>its heights make a gradient of {}‰ at {} m</source>
      <translation>按其高程，坡度达 {}‰，位于 {} m 处</translation>
    </message>
    <message>
      <source>its layers are in different coordinate systems</source>
      <translation>各图层的坐标系不同</translation>
    </message>
    <message>
      <source>its map cannot be read</source>
      <translation>其站场图无法读取</translation>
    </message>
    <message>
      <source>its settings cannot be read</source>
      <translation>其设置无法读取</translation>
    </message>
    <message>
      <source>its signature does not fit: it has been altered</source>
      <translation>签名不符：已被改动</translation>
    </message>
    <message>
      <source>joint</source>
      <translation>接头</translation>
    </message>
    <message>
      <source>lamps × 220 V × 0.158 A</source>
      <translation>灯位数 × 220 V × 0.158 A</translation>
    </message>
    <message>
      <source>latitude and longitude are swapped</source>
      <translation>纬度与经度填反了</translation>
    </message>
    <message>
      <source>level crossing</source>
      <translation>道口</translation>
    </message>
    <message>
      <source>lies normal</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>lies over {} km from {}</source>
      <translation>超出 {} km，距 {} 过远</translation>
    </message>
    <message>
      <source>lies reverse</source>
      <translation>反位</translation>
    </message>
    <message>
      <source>line {}</source>
      <translation>第 {} 行</translation>
    </message>
    <message>
      <source>line {}, column {}</source>
      <translation>第 {} 行第 {} 列</translation>
    </message>
    <message>
      <source>line {}: the map has no {} that can be {}</source>
      <translation>第 {} 行：地图中的 {} 不存在，或没有“{}”这一状态</translation>
    </message>
    <message>
      <source>line {}: {}: “{}” is not a meaning that is used</source>
      <translation>第 {} 行：{}：不使用“{}”这一含义</translation>
    </message>
    <message>
      <source>locked</source>
      <translation>锁闭</translation>
    </message>
    <message>
      <source>locomotive {} has this type; give it another first</source>
      <translation>机车 {} 正使用此型号；请先为其更换型号</translation>
    </message>
    <message>
      <source>machines × 220 V × 2 A × factor</source>
      <translation>台数 × 220 V × 2 A × 系数</translation>
    </message>
    <message>
      <source>machines × 380 V × √3 × 1.65 A × factor</source>
      <translation>台数 × 380 V × √3 × 1.65 A × 系数</translation>
    </message>
    <message>
      <source>makes a gradient of {}‰ from line {}</source>
      <translation>坡度达 {}‰（自第 {} 行起算）</translation>
    </message>
    <message>
      <source>marker</source>
      <translation>标记</translation>
    </message>
    <message>
      <source>mismatched tag</source>
      <translation>标签不配对</translation>
    </message>
    <message>
      <source>must be a file's name, in quotes</source>
      <translation>须为加引号的文件名</translation>
    </message>
    <message>
      <source>must be a number from 0 to {}</source>
      <translation>须为 0 至 {} 的数字</translation>
    </message>
    <message>
      <source>must be a number, with no quotation marks</source>
      <translation>须为数字，不加引号</translation>
    </message>
    <message>
      <source>must be text in quotes, and not empty</source>
      <translation>须为加引号的文字，且不能为空</translation>
    </message>
    <message>
      <source>must be {} or {}</source>
      <translation>须为 {} 或 {}</translation>
    </message>
    <message>
      <source>no</source>
      <translation>否</translation>
    </message>
    <message>
      <source>no element found</source>
      <translation>文件不完整</translation>
    </message>
    <message>
      <source>no host</source>
      <translation>主机故障</translation>
    </message>
    <message>
      <source>no indication</source>
      <translation>无表示</translation>
    </message>
    <message>
      <source>no joint was found between the sections {} and {}</source>
      <translation>区段 {} 与 {} 之间未找到绝缘节</translation>
    </message>
    <message>
      <source>no line among the first {} has the headings {}. Line {} has only {}</source>
      <translation>前 {} 行中没有一行含有表头 {}。第 {} 行只有 {}</translation>
    </message>
    <message>
      <source>no line among the first {} has the headings {}{}</source>
      <translation>前 {} 行中没有一行含有表头 {}{}</translation>
    </message>
    <message>
      <source>no longer holds all that its backup does, and the backup has been kept</source>
      <translation>内容已少于其备份，备份已保留</translation>
    </message>
    <message>
      <source>no position</source>
      <translation>未定位</translation>
    </message>
    <message>
      <source>no row names an object of {}</source>
      <translation>没有一行对应 {} 中的设备</translation>
    </message>
    <message>
      <source>no sound RTK pass lies within {} m of {}</source>
      <translation>{} m 范围内没有经过 {} 的可靠 RTK 轨迹</translation>
    </message>
    <message>
      <source>no stop near</source>
      <translation>附近无停车点</translation>
    </message>
    <message>
      <source>none</source>
      <translation>无</translation>
    </message>
    <message>
      <source>none for this stop</source>
      <translation>此点不可解锁</translation>
    </message>
    <message>
      <source>none has a bit; write byte.bit, or a Modbus reference with its five digits</source>
      <translation>均未给出位号；请写成“字节.位”，或五位的 Modbus 地址</translation>
    </message>
    <message>
      <source>none received</source>
      <translation>未收到计划</translation>
    </message>
    <message>
      <source>normal</source>
      <translation>定位</translation>
    </message>
    <message>
      <source>not JSON</source>
      <translation>不是 JSON</translation>
    </message>
    <message>
      <source>not TOML</source>
      <translation>不是 TOML</translation>
    </message>
    <message>
      <source>not obeying</source>
      <translation>未执行</translation>
    </message>
    <message>
      <source>not sealed</source>
      <translation>未封版</translation>
    </message>
    <message>
      <source>not tried</source>
      <translation>未试风</translation>
    </message>
    <message>
      <source>not well-formed (invalid token)</source>
      <translation>含有不合语法的字符</translation>
    </message>
    <message>
      <source>not yet accepted</source>
      <translation>待司机确认</translation>
    </message>
    <message>
      <source>nothing</source>
      <translation>无</translation>
    </message>
    <message>
      <source>nothing waiting</source>
      <translation>无需确认</translation>
    </message>
    <message>
      <source>obeying</source>
      <translation>正在执行</translation>
    </message>
    <message>
      <source>occupied</source>
      <translation>占用</translation>
    </message>
    <message>
      <source>off the rail</source>
      <translation>下轨</translation>
    </message>
    <message>
      <source>on the rail</source>
      <translation>上轨</translation>
    </message>
    <message>
      <source>open end</source>
      <translation>开放端</translation>
    </message>
    <message>
      <source>other end</source>
      <translation>非操纵端</translation>
    </message>
    <message>
      <source>placemark {}</source>
      <translation>地标 {}</translation>
    </message>
    <message>
      <source>poor shunt</source>
      <translation>分路不良</translation>
    </message>
    <message>
      <source>power was applied where no move is permitted</source>
      <translation>在不允许动车处加载</translation>
    </message>
    <message>
      <source>records cannot be written here</source>
      <translation>无法在此写入记录</translation>
    </message>
    <message>
      <source>red</source>
      <translation>红灯</translation>
    </message>
    <message>
      <source>relay ends × 6 VA</source>
      <translation>受电端数 × 6 VA</translation>
    </message>
    <message>
      <source>reverse</source>
      <translation>反位</translation>
    </message>
    <message>
      <source>row {}</source>
      <translation>第 {} 行</translation>
    </message>
    <message>
      <source>row {}: has more than {} columns</source>
      <translation>第 {} 行：超过 {} 列</translation>
    </message>
    <message>
      <source>sealed as version {}</source>
      <translation>已封版，版本 {}</translation>
    </message>
    <message>
      <source>section</source>
      <translation>区段</translation>
    </message>
    <message>
      <source>senders × 24 V × 5 A</source>
      <translation>发送器数 × 24 V × 5 A</translation>
    </message>
    <message>
      <source>senders × 24 V × 6 A</source>
      <translation>发送器数 × 24 V × 6 A</translation>
    </message>
    <message>
      <source>sentences that were not read</source>
      <translation>未读取的语句</translation>
    </message>
    <message>
      <source>serv.</source>
      <translation>常用</translation>
    </message>
    <message>
      <source>shape {}</source>
      <translation>图形 {}</translation>
    </message>
    <message>
      <source>sheet {} reaches row {} and column {}; clear the cells beyond the table, as far as {}{}</source>
      <translation>工作表 {} 延伸至第 {} 行、第 {} 列；请清除表格以外直至 {}{} 的单元格</translation>
    </message>
    <message>
      <source>shown by slowing</source>
      <translation>已由减速验证</translation>
    </message>
    <message>
      <source>shown by the pipe</source>
      <translation>已由列车管验证</translation>
    </message>
    <message>
      <source>shunting signal</source>
      <translation>调车信号机</translation>
    </message>
    <message>
      <source>signal</source>
      <translation>信号机</translation>
    </message>
    <message>
      <source>signals, sections and the numbers that the source lacks are invented, and marked so: for training only</source>
      <translation>数据源缺少的信号机、区段和编号均为虚构并已标明：仅供培训</translation>
    </message>
    <message>
      <source>slip</source>
      <translation>交分道岔</translation>
    </message>
    <message>
      <source>sound the horn</source>
      <translation>鸣笛</translation>
    </message>
    <message>
      <source>speed limit</source>
      <translation>限速</translation>
    </message>
    <message>
      <source>speed unknown</source>
      <translation>速度未知</translation>
    </message>
    <message>
      <source>speeds are given in km/h, as {}</source>
      <translation>速度以 km/h 为单位，应写作 {}</translation>
    </message>
    <message>
      <source>speeds at a point, which made no limit</source>
      <translation>标在点上的速度，未形成限速</translation>
    </message>
    <message>
      <source>spotting mark</source>
      <translation>对位标</translation>
    </message>
    <message>
      <source>standing wagons</source>
      <translation>停留车</translation>
    </message>
    <message>
      <source>starter signal</source>
      <translation>出站信号机</translation>
    </message>
    <message>
      <source>station limit</source>
      <translation>站界</translation>
    </message>
    <message>
      <source>statuses that were taken as a fix</source>
      <translation>按有定位处理的状态</translation>
    </message>
    <message>
      <source>statuses that were taken as no fix</source>
      <translation>按无定位处理的状态</translation>
    </message>
    <message>
      <source>stop before it</source>
      <translation>一度停车</translation>
    </message>
    <message>
      <source>stop block</source>
      <translation>活动车挡</translation>
    </message>
    <message>
      <source>stop first</source>
      <translation>须先停车</translation>
    </message>
    <message>
      <source>stop sign</source>
      <translation>一度停车标</translation>
    </message>
    <message>
      <source>switch {}: has one rail only that a wheel can take</source>
      <translation>道岔 {}：只有一条可走行的线路</translation>
    </message>
    <message>
      <source>switch {}: has two rails only that a wheel can take</source>
      <translation>道岔 {}：只有两条可走行的线路</translation>
    </message>
    <message>
      <source>tags that give no fixed speed</source>
      <translation>未给出固定速度的标记</translation>
    </message>
    <message>
      <source>tags that were not read</source>
      <translation>未读取的标记</translation>
    </message>
    <message>
      <source>the GIS dropped the map's name, accuracy and code table; enter them again</source>
      <translation>GIS 丢掉了地图的名称、精度和码位表；请重新输入</translation>
    </message>
    <message>
      <source>the GIS dropped the map's name, accuracy and code table; those of the map that it replaces are used</source>
      <translation>GIS 丢掉了地图的名称、精度和码位表；现沿用被替换地图的内容</translation>
    </message>
    <message>
      <source>the checksum does not match: the map was altered after it was sealed (see `map seal`)</source>
      <translation>校验和不符：站场图在封版后被改动过（见 `map seal`）</translation>
    </message>
    <message>
      <source>the code table has {} bits, but {} addresses</source>
      <translation>码位表有 {} 位，却有 {} 个地址</translation>
    </message>
    <message>
      <source>the column {} may hold speed limits. Head it 限速, or delete it</source>
      <translation>{} 列可能是限速。请将表头改为“限速”，或删除该列</translation>
    </message>
    <message>
      <source>the column {} may turn bits round. Head it 取反, with 是 for each inverted bit</source>
      <translation>{} 列可能表示取反。请将表头改为“取反”，并在取反的位填“是”</translation>
    </message>
    <message>
      <source>the column {} must be in km/h</source>
      <translation>{} 列须以 km/h 为单位</translation>
    </message>
    <message>
      <source>the coupled turnouts name {}, which does not exist</source>
      <translation>联动道岔中的 {} 不存在</translation>
    </message>
    <message>
      <source>the direction {} is neither 顺向 (along) nor 逆向 (against)</source>
      <translation>方向 {} 既不是“顺向”，也不是“逆向”</translation>
    </message>
    <message>
      <source>the display in control was lost</source>
      <translation>操作端显示器中断</translation>
    </message>
    <message>
      <source>the end of its copy's chain is missing</source>
      <translation>其副本的校验链末端缺失</translation>
    </message>
    <message>
      <source>the host had started, and the consist was not yet confirmed</source>
      <translation>主机启动后尚未确认编组</translation>
    </message>
    <message>
      <source>the locomotive did not move far with sound RTK fixes</source>
      <translation>机车在 RTK 定位可靠时走行距离过短</translation>
    </message>
    <message>
      <source>the logs have no heights: the yard is taken as level</source>
      <translation>日志没有高程：站场按平坡处理</translation>
    </message>
    <message>
      <source>the map has no track</source>
      <translation>站场图中没有线路</translation>
    </message>
    <message>
      <source>the map keeps its own names, objects and edits, and takes the source's changes</source>
      <translation>地图保留自己的名称、对象和修改，并采纳源文件的变化</translation>
    </message>
    <message>
      <source>the number is too large</source>
      <translation>数值过大</translation>
    </message>
    <message>
      <source>the pipe told nothing: brake while moving</source>
      <translation>列车管无法判断：请在走行中制动</translation>
    </message>
    <message>
      <source>the rails are the lines on {}; --layer chooses others</source>
      <translation>钢轨取自图层 {}；可在“图层”中另选</translation>
    </message>
    <message>
      <source>the source has no gradients or frog numbers: the yard is taken as level, its turnouts as No. 9</source>
      <translation>数据源没有坡度和辙叉号：站场按平坡处理，道岔按 9 号处理</translation>
    </message>
    <message>
      <source>the source has no signals, sections, buffer stops or gradients; turnouts are taken as No. 9</source>
      <translation>数据源没有信号机、区段、车挡和坡度；道岔按 9 号处理</translation>
    </message>
    <message>
      <source>the speed was unknown</source>
      <translation>速度不明</translation>
    </message>
    <message>
      <source>the trial failed</source>
      <translation>试风不合格</translation>
    </message>
    <message>
      <source>three-way turnout</source>
      <translation>三开道岔</translation>
    </message>
    <message>
      <source>to</source>
      <translation>终点</translation>
    </message>
    <message>
      <source>to the stop point</source>
      <translation>距停车点</translation>
    </message>
    <message>
      <source>to the wagons</source>
      <translation>距停留车</translation>
    </message>
    <message>
      <source>too far</source>
      <translation>距离太远</translation>
    </message>
    <message>
      <source>too far or fast</source>
      <translation>距离远或速度高</translation>
    </message>
    <message>
      <source>too fast</source>
      <translation>速度过高</translation>
    </message>
    <message>
      <source>track</source>
      <translation>线路</translation>
    </message>
    <message>
      <source>track end {} is a dead end with no buffer stop; mark it as an open end if the line goes on</source>
      <translation>线路端 {} 是没有车挡的尽头；若线路继续延伸，请标为开放端</translation>
    </message>
    <message>
      <source>track end {} is {} m from track {} and does not join it: a gap</source>
      <translation>线路端 {} 相距 {} m 却未接上线路 {}：有间隙</translation>
    </message>
    <message>
      <source>track end {} leads two ways at once: it needs a turnout</source>
      <translation>线路端 {} 同时通向两条线路：需要一组道岔</translation>
    </message>
    <message>
      <source>track {} has gone from the source, but is kept for what stands on it</source>
      <translation>线路 {} 已不在源文件中，因其上有设备而保留</translation>
    </message>
    <message>
      <source>track {} is in {} sections</source>
      <translation>线路 {} 属于 {} 个区段</translation>
    </message>
    <message>
      <source>track {} is taken as level</source>
      <translation>线路 {} 按平坡处理</translation>
    </message>
    <message>
      <source>track {} of the source could not be added: {}</source>
      <translation>源文件中的线路 {} 无法添加：{}</translation>
    </message>
    <message>
      <source>track {}: the curve from {} to {} m has no points along it</source>
      <translation>线路 {}：{} 至 {} m 的曲线上没有中间点</translation>
    </message>
    <message>
      <source>transformers × 7 VA</source>
      <translation>变压器数 × 7 VA</translation>
    </message>
    <message>
      <source>turnout</source>
      <translation>道岔</translation>
    </message>
    <message>
      <source>turnout {} has no branch: it must be on two lines that part there</source>
      <translation>道岔 {} 没有侧股：它须位于在此分岔的两条线上</translation>
    </message>
    <message>
      <source>turnout {} is No. {} on another row</source>
      <translation>道岔 {} 在另一行中为 {} 号辙叉</translation>
    </message>
    <message>
      <source>two yellows</source>
      <translation>双黄</translation>
    </message>
    <message>
      <source>unclosed token</source>
      <translation>标签未结束，文件可能不完整</translation>
    </message>
    <message>
      <source>unpacks to more than the limit of {} MB</source>
      <translation>解压后超过 {} MB 的上限</translation>
    </message>
    <message>
      <source>until {}</source>
      <translation>至 {}</translation>
    </message>
    <message>
      <source>volts × amperes</source>
      <translation>电压 × 电流</translation>
    </message>
    <message>
      <source>wagon {} has more block force empty than loaded</source>
      <translation>车辆 {} 的空车闸瓦压力大于重车</translation>
    </message>
    <message>
      <source>wagon {} is heavier empty than loaded</source>
      <translation>车辆 {} 的空车重量大于重车</translation>
    </message>
    <message>
      <source>waiting</source>
      <translation>待确认</translation>
    </message>
    <message>
      <source>warn</source>
      <translation>提示</translation>
    </message>
    <message>
      <source>was not copied, because {}</source>
      <translation>未复制，因为{}</translation>
    </message>
    <message>
      <source>was saved from data version {}, and would undo the edits up to version {}. Export the map again, or import with --afresh</source>
      <translation>由数据版本 {} 导出，会撤销直至版本 {} 的修改。请重新导出站场图，或作为新图导入</translation>
    </message>
    <message>
      <source>west, south, east, north</source>
      <translation>西,南,东,北</translation>
    </message>
    <message>
      <source>white</source>
      <translation>白灯</translation>
    </message>
    <message>
      <source>with it there are over {} cycles; give only the days of the tests</source>
      <translation>加上它将超过 {} 个周期；请只选择试验当天的记录</translation>
    </message>
    <message>
      <source>withdrawn</source>
      <translation>已撤回</translation>
    </message>
    <message>
      <source>yellow</source>
      <translation>黄</translation>
    </message>
    <message>
      <source>yes</source>
      <translation>是</translation>
    </message>
    <message>
      <source>{:+.2f} s and {:+.2f} A against the reference of {}</source>
      <translation>较参考曲线 {:+.2f} s、{:+.2f} A（参考日期 {}）</translation>
    </message>
    <message>
      <source>{:.0f} t · length {:.1f}</source>
      <translation>{:.0f} t · 换长 {:.1f}</translation>
    </message>
    <message>
      <source>{:g} minutes</source>
      <translation>{:g}分钟</translation>
    </message>
    <message>
      <source>{value:.1f} km/h against a limit of {what}</source>
      <translation>速度{value:.1f} km/h，超过限速{what}</translation>
    </message>
    <message>
      <source>{wagons} wagons parted at {speed:.1f} km/h</source>
      <translation>{wagons} 辆车分离，速度 {speed:.1f} km/h</translation>
    </message>
    <message>
      <source>{}</source>
      <translation>{}</translation>
    </message>
    <message>
      <source>{} ({})</source>
      <translation>{}（{}）</translation>
    </message>
    <message>
      <source>{} GB free</source>
      <translation>剩余 {} GB</translation>
    </message>
    <message>
      <source>{} and {} more</source>
      <translation>{} 等，另有 {} 处</translation>
    </message>
    <message>
      <source>{} applications were not test stops.</source>
      <translation>有 {} 次制动不属于试验停车。</translation>
    </message>
    <message>
      <source>{} are not 0 or 1. The first is {}: {}</source>
      <translation>{} 个不是 0 或 1。第一个是 {}：{}</translation>
    </message>
    <message>
      <source>{} are swapped</source>
      <translation>{} 填反了</translation>
    </message>
    <message>
      <source>{} at {} km/h, where the limit was {} km/h ({}).</source>
      <translation>{}：速度 {} km/h，该处限速 {} km/h（{}）。</translation>
    </message>
    <message>
      <source>{} at {} km/h, {} m before a limit of {} km/h ({}).</source>
      <translation>{}：速度 {} km/h，前方 {} m 起限速 {} km/h（{}）。</translation>
    </message>
    <message>
      <source>{} at {} km/h, {} m before the stop point ({}).</source>
      <translation>{}：速度 {} km/h，距停车点 {} m（{}）。</translation>
    </message>
    <message>
      <source>{} bits were matched, and {} rows were not.</source>
      <translation>已匹配 {} 个码位，{} 行未匹配。</translation>
    </message>
    <message>
      <source>{} bytes came, but no valid frame.</source>
      <translation>收到 {} 字节，但没有有效帧。</translation>
    </message>
    <message>
      <source>{} can be read in more than one way. Give one track, one method and one count.</source>
      <translation>{} 有多种读法。请只写一个股道、一种方法和一个辆数。</translation>
    </message>
    <message>
      <source>{} cannot be looked at: {}</source>
      <translation>无法查看 {}：{}</translation>
    </message>
    <message>
      <source>{} cannot have that value: {}</source>
      <translation>{} 不能取该值：{}</translation>
    </message>
    <message>
      <source>{} datagrams came from addresses that are no peer's: see the service's log.</source>
      <translation>有 {} 个报文来自未配置的地址：请查看服务日志。</translation>
    </message>
    <message>
      <source>{} derailers that are not on an imported track</source>
      <translation>{} 个不在所导入线路上的脱轨器</translation>
    </message>
    <message>
      <source>{} enrolled</source>
      <translation>已登记 {} 人</translation>
    </message>
    <message>
      <source>{} entities</source>
      <translation>{} 实体</translation>
    </message>
    <message>
      <source>{} faces nowhere: the rails end {} m beyond it</source>
      <translation>{} 前方无路：其后 {} m 即为线路尽头</translation>
    </message>
    <message>
      <source>{} features that are neither lines nor points</source>
      <translation>{} 个既非线也非点的要素</translation>
    </message>
    <message>
      <source>{} fixes a second, which fill {}% of the line</source>
      <translation>每秒定位 {} 次，占用线路 {}%</translation>
    </message>
    <message>
      <source>{} fixes are earlier than the one before</source>
      <translation>{} 个定位早于前一个</translation>
    </message>
    <message>
      <source>{} flows, {} packets lost.</source>
      <translation>共 {} 个数据流，丢失 {} 包。</translation>
    </message>
    <message>
      <source>{} found</source>
      <translation>找到 {} 条</translation>
    </message>
    <message>
      <source>{} frames a second</source>
      <translation>每秒 {} 帧</translation>
    </message>
    <message>
      <source>{} has 60 or more minutes or seconds</source>
      <translation>{} 的分或秒达到 60 以上</translation>
    </message>
    <message>
      <source>{} has a new password.</source>
      <translation>{} 已修改密码。</translation>
    </message>
    <message>
      <source>{} has a schematic line with no length</source>
      <translation>{} 在示意图上的线段长度为零</translation>
    </message>
    <message>
      <source>{} has been passed while closed. Has the duty officer given you leave to move?</source>
      <translation>已越过关闭的 {}。值班员是否已准许动车?</translation>
    </message>
    <message>
      <source>{} has changed in the source, but the map's own is kept</source>
      <translation>{} 在源文件中有变化，但保留地图自己的内容</translation>
    </message>
    <message>
      <source>{} has more than {} features</source>
      <translation>{} 的要素超过 {} 个</translation>
    </message>
    <message>
      <source>{} has no buffer stop: it is protected as the edge of the map</source>
      <translation>{} 没有车挡：按地图边界防护</translation>
    </message>
    <message>
      <source>{} has no length</source>
      <translation>{} 的长度为零</translation>
    </message>
    <message>
      <source>{} has this meaning on line {} too</source>
      <translation>{} 在第 {} 行也有此含义</translation>
    </message>
    <message>
      <source>{} has turnouts, so metres do not say where. Click the place on the diagram.</source>
      <translation>{} 内有道岔，无法按米数定位。请在站场图上点选。</translation>
    </message>
    <message>
      <source>{} hooks were read.</source>
      <translation>已读入 {} 钩。</translation>
    </message>
    <message>
      <source>{} is a heartbeat: give it as `heartbeat` in the source's settings</source>
      <translation>{} 是心跳：请写入该来源设置的 `heartbeat`</translation>
    </message>
    <message>
      <source>{} is a spreadsheet's error. Type the value in its place.</source>
      <translation>{} 是电子表格的错误值。请直接填写数值。</translation>
    </message>
    <message>
      <source>{} is a web map's system, and hundreds of metres from the true place</source>
      <translation>{} 是网络地图的坐标系，与真实位置相差数百米</translation>
    </message>
    <message>
      <source>{} is above the standard's ceiling, and is held to it.</source>
      <translation>{} 超过标准上限，已按上限执行。</translation>
    </message>
    <message>
      <source>{} is already on line {}</source>
      <translation>{} 已在第 {} 行出现</translation>
    </message>
    <message>
      <source>{} is beyond ±{}°; {}</source>
      <translation>{} 超出 ±{}°；{}</translation>
    </message>
    <message>
      <source>{} is defined {} times</source>
      <translation>{} 被定义了 {} 次</translation>
    </message>
    <message>
      <source>{} is drawn {} m from its stated place, and is moved there on sealing</source>
      <translation>{} 的绘制位置与标注位置相差 {} m，封版时移到绘制位置</translation>
    </message>
    <message>
      <source>{} is drawn {} m from its stated place, and stays at the stated place</source>
      <translation>{} 的绘制位置与标注位置相差 {} m，仍保持在标注位置</translation>
    </message>
    <message>
      <source>{} is drawn {} m from its stated place. No earlier version says which is right: check it</source>
      <translation>{} 的绘制位置与标注位置相差 {} m。没有早期版本可判断哪个正确：请核对</translation>
    </message>
    <message>
      <source>{} is earlier than the row before; sort by time</source>
      <translation>{} 早于上一行；请按时间排序</translation>
    </message>
    <message>
      <source>{} is good for training only.</source>
      <translation>{} 仅可用于培训。</translation>
    </message>
    <message>
      <source>{} is in a cell that is not read; give a limit under 限速</source>
      <translation>{} 所在的单元格不会被读取；请把限速填在“限速”列</translation>
    </message>
    <message>
      <source>{} is locked by a route</source>
      <translation>{} 已被进路锁闭</translation>
    </message>
    <message>
      <source>{} is locked out after {} wrong passwords.</source>
      <translation>{} 连续 {} 次密码错误，已被锁定。</translation>
    </message>
    <message>
      <source>{} is locked out for {} more minutes.</source>
      <translation>{} 已被锁定，{} 分钟后解除。</translation>
    </message>
    <message>
      <source>{} is marked {}: latitude and longitude are swapped</source>
      <translation>{} 标有 {}：纬度与经度填反了</translation>
    </message>
    <message>
      <source>{} is moved by moving its tracks.</source>
      <translation>{} 须通过移动其线路来移动。</translation>
    </message>
    <message>
      <source>{} is neither a GGA number nor one of {}</source>
      <translation>{} 既不是 GGA 质量代码，也不是 {} 之一</translation>
    </message>
    <message>
      <source>{} is neither 是 (yes) nor 否 (no)</source>
      <translation>{} 既不是“是”，也不是“否”</translation>
    </message>
    <message>
      <source>{} is no way out of the yard. The map has: {}</source>
      <translation>{} 不是车场的出口。站场图中有：{}</translation>
    </message>
    <message>
      <source>{} is not a count of wagons from 1 to {}.</source>
      <translation>{} 不是 1 至 {} 的辆数。</translation>
    </message>
    <message>
      <source>{} is not a hook's number.</source>
      <translation>{} 不是钩序号。</translation>
    </message>
    <message>
      <source>{} is not a hook. One reads 5道+12.</source>
      <translation>{} 不是钩计划，应写作“5道+12”。</translation>
    </message>
    <message>
      <source>{} is not a method: give + or 挂, - or 摘, or a word.</source>
      <translation>{} 不是作业方法：请填“+”（挂）、“-”（摘）或文字。</translation>
    </message>
    <message>
      <source>{} is not a number</source>
      <translation>{} 不是数字</translation>
    </message>
    <message>
      <source>{} is not a post like K12+345</source>
      <translation>{} 不是 K12+345 这样的里程</translation>
    </message>
    <message>
      <source>{} is not a speed from {} to {} km/h.</source>
      <translation>{} 不是 {} 至 {} km/h 的速度。</translation>
    </message>
    <message>
      <source>{} is not a time like 2026-03-01T08:00:00.400{}</source>
      <translation>{} 不是 2026-03-01T08:00:00.400 这样的时间{}</translation>
    </message>
    <message>
      <source>{} is not a usable number</source>
      <translation>{} 不是可用的数字</translation>
    </message>
    <message>
      <source>{} is not a wagon of the `vehicles` file: it has {}</source>
      <translation>{} 不是 `vehicles` 文件中的车型：现有 {}</translation>
    </message>
    <message>
      <source>{} is not an angle like 35.1203 or 35°07′13.08″{}</source>
      <translation>{} 不是 35.1203 或 35°07′13.08″ 这样的角度{}</translation>
    </message>
    <message>
      <source>{} is not between {} and {}</source>
      <translation>{} 不在 {} 至 {} 之间</translation>
    </message>
    <message>
      <source>{} is not byte.bit, a Modbus reference or an OPC UA node id</source>
      <translation>{} 不是“字节.位”、Modbus 地址或 OPC UA 节点标识</translation>
    </message>
    <message>
      <source>{} is not in the code table: it always reads as restrictive</source>
      <translation>{} 不在码位表中：始终按限制状态处理</translation>
    </message>
    <message>
      <source>{} is not locked for you. Has the duty officer given you leave to set back?</source>
      <translation>{}未为你锁闭。值班员是否已同意原路返回？</translation>
    </message>
    <message>
      <source>{} is not one of the counts</source>
      <translation>{} 不是可填的数量项</translation>
    </message>
    <message>
      <source>{} is not one of {}</source>
      <translation>{} 不是 {} 之一</translation>
    </message>
    <message>
      <source>{} is not there.</source>
      <translation>{} 不存在。</translation>
    </message>
    <message>
      <source>{} is now called {}</source>
      <translation>{} 改名为 {}</translation>
    </message>
    <message>
      <source>{} is occupied</source>
      <translation>{} 有车占用</translation>
    </message>
    <message>
      <source>{} is signed on.</source>
      <translation>当前司机：{}</translation>
    </message>
    <message>
      <source>{} is stated as {} m long but drawn {} m</source>
      <translation>{} 的标注长度为 {} m，绘制长度为 {} m</translation>
    </message>
    <message>
      <source>{} is there</source>
      <translation>{} 已到现场</translation>
    </message>
    <message>
      <source>{} is {} m from where line {} has it</source>
      <translation>{} 的位置相差 {} m（对照第 {} 行）</translation>
    </message>
    <message>
      <source>{} is {} m on from the post of line {}, but the track between them is {} m long</source>
      <translation>{} 的里程相差 {} m（对照第 {} 行），而其间线路长 {} m</translation>
    </message>
    <message>
      <source>{} is {}, and not a speed like 15 or 10 mph</source>
      <translation>{} 为 {}，不是 15 或 10 mph 这样的速度</translation>
    </message>
    <message>
      <source>{} kN of block force is too much for {} t</source>
      <translation>{} kN 的闸瓦压力对 {} t 而言过大</translation>
    </message>
    <message>
      <source>{} keeps its weaker figures. If every one of that type brakes better, type them in.</source>
      <translation>{} 保留原有的较弱参数。若该型号每一台的制动都更好，请手动输入。</translation>
    </message>
    <message>
      <source>{} km/h in {} m</source>
      <translation>限速 {} km/h，距 {} m</translation>
    </message>
    <message>
      <source>{} level crossings, whose width and rule the source does not give</source>
      <translation>{} 处道口，数据源未给出其宽度和规则</translation>
    </message>
    <message>
      <source>{} lines above the headings were not read</source>
      <translation>表头之上的 {} 行未读取</translation>
    </message>
    <message>
      <source>{} lines on the layer {}</source>
      <translation>{} 条位于图层 {} 的线</translation>
    </message>
    <message>
      <source>{} lines that are not tagged railway=rail</source>
      <translation>{} 条未标记 railway=rail 的线</translation>
    </message>
    <message>
      <source>{} logged in without the ground.</source>
      <translation>{} 在地面通信中断时登录。</translation>
    </message>
    <message>
      <source>{} logged in.</source>
      <translation>{} 已登录。</translation>
    </message>
    <message>
      <source>{} logged out.</source>
      <translation>{} 已注销。</translation>
    </message>
    <message>
      <source>{} m is beyond the end of track {}.</source>
      <translation>{} m 超出了线路 {} 的末端。</translation>
    </message>
    <message>
      <source>{} m of single passes that join nothing</source>
      <translation>{} m 只走过一趟且不与其他线路相连的轨迹</translation>
    </message>
    <message>
      <source>{} m of wagons would stand on {}, which is {} m long.</source>
      <translation>将有 {} m 车辆停在{}，而该线只有 {} m。</translation>
    </message>
    <message>
      <source>{} m to the stop point or limit; {} m to the thing itself</source>
      <translation>距停车点或限速起点 {} m，距目标本身 {} m</translation>
    </message>
    <message>
      <source>{} m were compared. {} stretches lie further from the rails than the map's accuracy.</source>
      <translation>已比对 {} m。有 {} 段与钢轨的偏差超过地图精度。</translation>
    </message>
    <message>
      <source>{} may have a decimal comma or a thousands comma; use a point</source>
      <translation>{} 中的逗号可能是小数点或千位分隔符；请使用小数点</translation>
    </message>
    <message>
      <source>{} may turn the bit round. Give 是 or 否 under 取反</source>
      <translation>{} 可能表示取反。请在“取反”列填“是”或“否”</translation>
    </message>
    <message>
      <source>{} named what is not there, and has been removed</source>
      <translation>{} 引用了不存在的对象，已删除</translation>
    </message>
    <message>
      <source>{} named {}, which is not there, and has been removed</source>
      <translation>{} 所指的{} 不存在，已将其删除</translation>
    </message>
    <message>
      <source>{} names one track end twice</source>
      <translation>{} 两次引用同一线路端</translation>
    </message>
    <message>
      <source>{} names {}, which does not exist</source>
      <translation>{} 所指的{} 不存在</translation>
    </message>
    <message>
      <source>{} needs at least two points on the rails</source>
      <translation>{} 至少需要两个线路上的点</translation>
    </message>
    <message>
      <source>{} never clears for shunting</source>
      <translation>{} 不能开放调车信号</translation>
    </message>
    <message>
      <source>{} nodes that these ways name are deleted or not in the file</source>
      <translation>这些线引用的 {} 个节点已删除或不在文件中</translation>
    </message>
    <message>
      <source>{} nodes were joined to another within {} m</source>
      <translation>{} 个节点已与 {} m 内的另一节点合并</translation>
    </message>
    <message>
      <source>{} objects</source>
      <translation>{} 个对象</translation>
    </message>
    <message>
      <source>{} objects are invented: this map is for training only</source>
      <translation>有 {} 个虚构对象：此地图仅供培训</translation>
    </message>
    <message>
      <source>{} objects that were deleted in an editor</source>
      <translation>{} 个已在编辑器中删除的对象</translation>
    </message>
    <message>
      <source>{} of ground host {}'s datagrams were lost on network {}.</source>
      <translation>丢包率 {}：地面主机 {} 经 {} 网发来的报文。</translation>
    </message>
    <message>
      <source>{} of its datagrams to ground host {} were lost on network {}.</source>
      <translation>丢包率 {}：发往地面主机 {} 的 {} 网报文。</translation>
    </message>
    <message>
      <source>{} of its frames were lost or damaged.</source>
      <translation>{} 的数据帧丢失或损坏。</translation>
    </message>
    <message>
      <source>{} of {}</source>
      <translation>{} / {}</translation>
    </message>
    <message>
      <source>{} of {} done</source>
      <translation>已完成 {}/{} 钩</translation>
    </message>
    <message>
      <source>{} of {} failed.</source>
      <translation>{} 项不合格，共 {} 项。</translation>
    </message>
    <message>
      <source>{} of {} heard</source>
      <translation>{} 路正常，共 {} 路</translation>
    </message>
    <message>
      <source>{} of {} passed</source>
      <translation>已通过{}课，共{}课</translation>
    </message>
    <message>
      <source>{} of {} peers are heard. Click an object for its equipment.</source>
      <translation>{} 个子系统通信正常，共 {} 个。点击站场对象可查看其设备。</translation>
    </message>
    <message>
      <source>{} of {} proved</source>
      <translation>已对点 {} 个，共 {} 个</translation>
    </message>
    <message>
      <source>{} one-way relations join both ways, as rails do</source>
      <translation>{} 个单向关系按双向连通处理</translation>
    </message>
    <message>
      <source>{} or {} wagons</source>
      <translation>{} 或 {} 辆</translation>
    </message>
    <message>
      <source>{} passes; {} fixes that claimed RTK were false</source>
      <translation>{} 趟；{} 个自称 RTK 的定位是错的</translation>
    </message>
    <message>
      <source>{} pieces of line drawn twice</source>
      <translation>{} 段重复绘制的线</translation>
    </message>
    <message>
      <source>{} pieces of other data were passed over</source>
      <translation>已跳过 {} 段其他数据</translation>
    </message>
    <message>
      <source>{} placemarks that are neither lines nor points</source>
      <translation>{} 个既非线也非点的地标</translation>
    </message>
    <message>
      <source>{} points of no known type</source>
      <translation>{} 个类型不明的点</translation>
    </message>
    <message>
      <source>{} points on the rails have no height: gradients there are taken from their neighbours</source>
      <translation>线路上有 {} 个点没有高程：该处坡度取自相邻各点</translation>
    </message>
    <message>
      <source>{} points tagged {}</source>
      <translation>{} 个标记为 {} 的点</translation>
    </message>
    <message>
      <source>{} points that stand alone</source>
      <translation>{} 个孤立的点</translation>
    </message>
    <message>
      <source>{} received</source>
      <translation>{} 批待办</translation>
    </message>
    <message>
      <source>{} relations</source>
      <translation>{} 个关系</translation>
    </message>
    <message>
      <source>{} relations and other elements</source>
      <translation>{} 个关系及其他元素</translation>
    </message>
    <message>
      <source>{} relations join two ends, and {} forbid a move</source>
      <translation>{} 个关系连接两端，{} 个禁止通行</translation>
    </message>
    <message>
      <source>{} remarks were not read</source>
      <translation>{} 条注释未读取</translation>
    </message>
    <message>
      <source>{} repeats the cell above it, which is empty.</source>
      <translation>“{}”表示同上，但上方单元格为空。</translation>
    </message>
    <message>
      <source>{} rows are not used. The first is on {}</source>
      <translation>{} 行未被采用。第一处是 {}</translation>
    </message>
    <message>
      <source>{} rows have a cell with no heading, which was not read</source>
      <translation>{} 行有无表头的单元格，未读取</translation>
    </message>
    <message>
      <source>{} rows have no fix</source>
      <translation>{} 行没有定位</translation>
    </message>
    <message>
      <source>{} rows have no time, and were not read</source>
      <translation>{} 行没有时间，未读取</translation>
    </message>
    <message>
      <source>{} rows on {} lines</source>
      <translation>共 {} 行，{} 条线路</translation>
    </message>
    <message>
      <source>{} runs from 0 to {} m.</source>
      <translation>{}的范围是 0 至 {} m。</translation>
    </message>
    <message>
      <source>{} s from satellite time</source>
      <translation>与卫星时间相差 {} 秒</translation>
    </message>
    <message>
      <source>{} shapes that are neither lines nor points</source>
      <translation>{} 个既非线也非点的图形</translation>
    </message>
    <message>
      <source>{} shares its other bits with a second turnout, so name both here</source>
      <translation>{} 的其他位与另一组道岔共用，此处须写出两组</translation>
    </message>
    <message>
      <source>{} shares its other bits with {}, so it can have none of its own</source>
      <translation>{} 的其他位与 {} 共用，不能单独设位</translation>
    </message>
    <message>
      <source>{} sheets of the workbook hold hooks. Keep one, or paste it.</source>
      <translation>工作簿中有 {} 张表含钩计划。请只保留一张，或改用粘贴。</translation>
    </message>
    <message>
      <source>{} signals and boards have no direction: each is put on the nearest track, for the moves that have it on their left. Check every one</source>
      <translation>{} 个信号机和标志没有方向：各放在最近的线路上，按位于运行方向左侧处理。请逐一核对</translation>
    </message>
    <message>
      <source>{} signals, which no interlocking here can work</source>
      <translation>{} 架信号机，本站联锁无法控制</translation>
    </message>
    <message>
      <source>{} single slips are taken as double: the source does not say which side curves</source>
      <translation>{} 组单式交分道岔按复式处理：数据源未说明哪一侧是曲股</translation>
    </message>
    <message>
      <source>{} stands in column {}, which is not read. Move it under 记事 or 股道.</source>
      <translation>“{}”位于不读入的 {} 列。请移到记事或股道栏。</translation>
    </message>
    <message>
      <source>{} stands where the track goes on</source>
      <translation>{} 所在之处线路仍有延续</translation>
    </message>
    <message>
      <source>{} stands {} m from line {}</source>
      <translation>{} 偏离 {} m（对照线路 {}）</translation>
    </message>
    <message>
      <source>{} stubs of rail drawn beyond a buffer stop</source>
      <translation>{} 段画在车挡之外的线头</translation>
    </message>
    <message>
      <source>{} switches whose speed under {} km/h was taken for the diverging way alone</source>
      <translation>{} 组道岔的限速低于 {} km/h，该限速只用于侧向</translation>
    </message>
    <message>
      <source>{} to {} ms, by the computer's clock</source>
      <translation>按本机时钟为 {} 至 {} 毫秒</translation>
    </message>
    <message>
      <source>{} tracks outside the box</source>
      <translation>{} 条范围之外的线路</translation>
    </message>
    <message>
      <source>{} tracks, {} turnouts, {} signals</source>
      <translation>{} 条线路，{} 组道岔，{} 架信号机</translation>
    </message>
    <message>
      <source>{} under 禁溜 is neither 是 (yes) nor 否 (no).</source>
      <translation>禁溜栏的“{}”既不是“是”也不是“否”。</translation>
    </message>
    <message>
      <source>{} used of {}</source>
      <translation>已用 {}，上限 {}</translation>
    </message>
    <message>
      <source>{} wagons</source>
      <translation>{} 辆</translation>
    </message>
    <message>
      <source>{} wagons · {} hoses</source>
      <translation>{} 辆 · 接风 {} 辆</translation>
    </message>
    <message>
      <source>{} waits until the tail of {} has cleared {}.</source>
      <translation>{} 须等待 {} 的尾部出清 {}。</translation>
    </message>
    <message>
      <source>{} waypoints and routes were not read</source>
      <translation>{} 个航点和航线未读取</translation>
    </message>
    <message>
      <source>{} ways of one point</source>
      <translation>{} 条只有一个点的线</translation>
    </message>
    <message>
      <source>{} ways outside the box</source>
      <translation>{} 条范围之外的线</translation>
    </message>
    <message>
      <source>{} ways tagged {}</source>
      <translation>{} 条标记为 {} 的线</translation>
    </message>
    <message>
      <source>{} ways with no railway tag</source>
      <translation>{} 条没有铁路标记的线</translation>
    </message>
    <message>
      <source>{} will no longer be protected. Do you have leave to pass it?</source>
      <translation>解锁后不再防护 {}。是否已获准越过？</translation>
    </message>
    <message>
      <source>{} will no longer be protected. Has the shunter seen that the way is safe?</source>
      <translation>{}将不再受防护。调车人员是否已现场确认可以通过？</translation>
    </message>
    <message>
      <source>{} {}: is not a list of numbers with commas between them</source>
      <translation>{} {}：不是以逗号分隔的数字</translation>
    </message>
    <message>
      <source>{} {}: is over {} m from any track</source>
      <translation>{} {}：距任何线路都超过 {} m</translation>
    </message>
    <message>
      <source>{} × {} found from shared points alone</source>
      <translation>{} 处 {} 仅由共用点推定</translation>
    </message>
    <message>
      <source>{} × {} more than {} m from any line</source>
      <translation>{} 处{}距任何线都超过 {} m</translation>
    </message>
    <message>
      <source>{}, because {}.</source>
      <translation>{}：{}。</translation>
    </message>
    <message>
      <source>{}, free</source>
      <translation>{} 空闲</translation>
    </message>
    <message>
      <source>{}, normal</source>
      <translation>{} 定位</translation>
    </message>
    <message>
      <source>{}, occupied</source>
      <translation>{} 占用</translation>
    </message>
    <message>
      <source>{}, reverse</source>
      <translation>{} 反位</translation>
    </message>
    <message>
      <source>{}, version {}</source>
      <translation>{}，版本 {}</translation>
    </message>
    <message>
      <source>{}, with edits that are not sealed</source>
      <translation>{}，有未封版的修改</translation>
    </message>
    <message>
      <source>{}, with no train brake applied</source>
      <translation>{}，未施加列车制动</translation>
    </message>
    <message>
      <source>{}, with the throttle open</source>
      <translation>{}，仍在牵引</translation>
    </message>
    <message>
      <source>{}, with too little brake</source>
      <translation>{}，制动不足</translation>
    </message>
    <message>
      <source>{}, {} are not degrees; name their system with --crs</source>
      <translation>{}, {} 不是经纬度；请填写其坐标系</translation>
    </message>
    <message>
      <source>{}, {} is not a longitude and a latitude</source>
      <translation>{}, {} 不是经度和纬度</translation>
    </message>
    <message>
      <source>{}, {} lies outside the area of {}</source>
      <translation>{}, {} 不在 {} 的适用范围内</translation>
    </message>
    <message>
      <source>{}.prj: differs from the other layers' coordinate system</source>
      <translation>{}.prj：与其他图层的坐标系不同</translation>
    </message>
    <message>
      <source>{}.shp is not a shapefile that can be read</source>
      <translation>{}.shp 不是可读取的 Shapefile</translation>
    </message>
    <message>
      <source>{}: it is drawn differently</source>
      <translation>{}：站场图画法有变化</translation>
    </message>
    <message>
      <source>{}: its course has moved by up to {} m; its length was {} m, and is {} m</source>
      <translation>{}：走向最大移动 {} m；长度原为 {} m，现为 {} m</translation>
    </message>
    <message>
      <source>{}: its offsets must rise, and are {}</source>
      <translation>{}：位置必须递增，现为 {}</translation>
    </message>
    <message>
      <source>{}: the last train leaves after {} s, against {} s by whole routes.</source>
      <translation>{}：末班车 {} 秒后发出，按整条进路则需 {} 秒。</translation>
    </message>
    <message>
      <source>{}: there is a gap of {} m between {}</source>
      <translation>{}：有 {} m 的间隙，位于 {}</translation>
    </message>
    <message>
      <source>{}: {:+.2f} V a day over the last {} days. At that rate it reaches its limit of {:g} V in {:.0f} days.</source>
      <translation>{}：每天 {:+.2f} V（最近 {} 天）。按此速度，到达 {:g} V 限值还有 {:.0f} 天。</translation>
    </message>
    <message>
      <source>{}: {}</source>
      <translation>{}：{}</translation>
    </message>
    <message>
      <source>{}: {} is not a longitude and a latitude in degrees</source>
      <translation>{}: {} 不是以度为单位的经度和纬度</translation>
    </message>
    <message>
      <source>{}: {} is over {}° from the rest; is it mistyped?</source>
      <translation>{}: {} 与其余各点相距超过 {}°，是否输入有误？</translation>
    </message>
    <message>
      <source>{}: {} loaded, {} with hoses, {} t, {} m (converted length {}), {}</source>
      <translation>{}：重车 {} 辆，接风管 {} 辆，{} t，{} m（换长 {}），{}</translation>
    </message>
    <message>
      <source>{}: {} m is beyond track {}, of {} m</source>
      <translation>{}：{} m 超出了线路 {}，其长度为 {} m</translation>
    </message>
    <message>
      <source>{}: {} names will follow</source>
      <translation>{}：将随之修改 {} 处名称</translation>
    </message>
    <message>
      <source>{}: {} was {}, and is {}</source>
      <translation>{}：{} 原为 {}，现为 {}</translation>
    </message>
    <message>
      <source>{}: {}{}, with {} left</source>
      <translation>{}：{}{}，剩余 {}</translation>
    </message>
    <message>
      <source>{}; its backup is sound, and `records restore` brings it back</source>
      <translation>{}；其备份完好，可用 `records restore` 恢复</translation>
    </message>
    <message>
      <source>{}; or {}</source>
      <translation>{}；或 {}</translation>
    </message>
    <message>
      <source>{}no wheel can turn {}° from track {} onto {}</source>
      <translation>{}车轮无法转过 {}°，从线路 {} 驶入 {}</translation>
    </message>
    <message>
      <source>{}… is longer than {} characters.</source>
      <translation>{}… 超过 {} 个字符。</translation>
    </message>
    <message>
      <source>“{}” is not a number.</source>
      <translation>“{}”不是数字。</translation>
    </message>
    <message>
      <source>“{}” is not one of {}.</source>
      <translation>“{}”不是以下之一：{}。</translation>
    </message>
    <message>
      <source>‰, uphill along the track</source>
      <translation>‰，顺线路方向上坡为正</translation>
    </message>
    <message>
      <source>◀ Front end to the left</source>
      <translation>◀ 前端朝左</translation>
    </message>
    <message>
      <source>✓ done</source>
      <translation>✓ 已完成</translation>
    </message>
  </context>
</TS>
